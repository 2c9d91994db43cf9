using DerCam.Files.Sites;
using DerCam.Files.Yaml;

namespace DerCam.Tests.Support;

/// <summary>A site file with one turbine and every kind of device, for tests to vary.</summary>
internal static class SiteText
{
    public static string With(int port, string tariff = "sce-tou8-b-2012", string more = "mqtt: {broker: none}") => $$$"""
        format: 1
        site:
          name: test
          time_zone: America/Los_Angeles
        control:
          mode: control
          strategy: milp
        tariffs:
          electricity: {{{tariff}}}
          gas: socalgas-2012
        generators:
          - name: turbine
            rated_kw: 65
            min_kw: 52
            efficiency: 0.2347
            heat_per_kw: 1.445
            om_per_kwh: 0.03
            start_time: 2m
            min_run: 5m
            devices:
              - profile: capstone-translator
                host: 127.0.0.1
                port: {{{port}}}
                unit_id: 1
                password_env: DERCAM_TURBINE_PASSWORD
                points:
                  set_demand_kw: {address: 9000, word_order: high_first}
                  demand_kw: {word_order: high_first}
        meters:
          grid: {profile: schneider-iem3000, host: 127.0.0.1, port: {{{port}}}, unit_id: 2}
          heat: {profile: onicon-system-10, host: 127.0.0.1, port: {{{port}}}, unit_id: 3}
          outdoor:
            profile: outdoor-temperature
            host: 127.0.0.1
            port: {{{port}}}
            unit_id: 4
            points: {temperature_c: {address: 0, type: int16, scale: 0.1}}
        {{{more}}}
        """;

    public static string MeterOnly(string keys) => $$"""
        format: 1
        site: {name: test, time_zone: UTC}
        tariffs: {electricity: sce-tou8-b-2012, gas: socalgas-2012}
        meters:
          grid: { {{keys}} }
        """;

    public static SiteFile Parse(string text, string password = Child.Password) => SiteFile.Read(YamlFile.Parse(text, "site.yaml", ""), _ => password);
}
