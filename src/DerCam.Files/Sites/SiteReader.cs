using DerCam.Core;
using DerCam.Core.Billing;
using DerCam.Core.Equipment;
using DerCam.Dispatch.Control;
using DerCam.Files.Tariffs;
using DerCam.Files.Text;
using DerCam.Files.Yaml;

namespace DerCam.Files.Sites;

internal static class SiteReader
{
    public static SiteFile? Read(Section top, SecretReader secrets)
    {
        var site = top.Need("site", "{name: plant, time_zone: America/Los_Angeles}").Section();
        var name = Name(site.Need("name", "plant"));
        var zone = site.Need("time_zone", "America/Los_Angeles").Parse(Values.Zone, "a time zone", Values.ZoneRemedy);
        var holidays = HolidayReader.Read(site["holidays"]);
        var account = Account(top.Need("tariffs", "{electricity: sce-tou8-b-2012, gas: socalgas-2012}").Section(), zone);
        var control = Control(top["control"].Section()) with { Safety = Safety(top["safety"].Section()) };
        _ = top["grid"].Section()["export"].Choice("none");

        var generators = GeneratorReader.Read(top["generators"]);
        var boiler = top["boiler"].Section().Need("efficiency", "0.9").Number(0.3, 1, GeneratorReader.FractionRemedy);
        var plant = new Plant([.. generators.Select(row => row.Generator)], boiler is { } efficiency ? new(efficiency) : Boiler.Typical);
        var devices = new DeviceReader(top.File, secrets, control.Mode).Read(top, generators);

        var (mqtt, http) = (AccessReader.Mqtt(top["mqtt"].Section(), secrets), AccessReader.Http(top["http"].Section()));
        var usersPath = top["access"].Section()["users_file"].Path() ?? Path.ChangeExtension(top.File.Name, "users.yaml");
        var missing = secrets.Missing.ToList();
        if ((http?.NeedsLogin == true || mqtt.Remote is not null) && top.File.Include(() => UserFile.Read(usersPath)) is [])
        {
            var line = top[mqtt.Remote is null ? "http" : "mqtt"].Line;
            missing.Add(new(top.File.Name, line, "Access from other computers needs a login, and there are no users.", "Add one with `dercam user add`."));
        }

        // A period's peaks and its thresholds need this month and the last.
        var keep = top["history"].Section()["keep"].Duration("70d", "36500d");
        return name is null || account is null
            ? null
            : new(top.File.Name, new Site(name, account, plant, holidays), control, devices, mqtt, http, missing) { KeepHistory = keep, UsersPath = usersPath };
    }

    /// <summary>Names become parts of MQTT topics.</summary>
    public static string? Name(Field field) => field.Parse(
        text => text.Length <= 64 && !text.Any(c => c is '/' or '+' or '#' || char.IsControl(c)) ? text : null,
        "at most 64 characters, with no /, + or #",
        "Choose a shorter or plainer name.");

    private static Account? Account(Section tariffs, DateTimeZone? zone)
    {
        T? Tariff<T>(Field field, Func<string, string, (string, int?), T> read)
            where T : class => field.Text() is { } name ? tariffs.File.Include(() => read(name, tariffs.File.Directory, field.Place)) : null;

        var electricity = Tariff(tariffs.Need("electricity", "sce-tou8-b-2012"), TariffFile.Electricity);
        var gas = Tariff(tariffs.Need("gas", "socalgas-2012"), TariffFile.Gas);
        var billingDay = tariffs["billing_day"].Integer(1, 31) ?? 1;
        return electricity is null || gas is null || zone is null ? null : new(electricity, gas, zone, billingDay);
    }

    private static ControlSettings Control(Section control)
    {
        var defaults = new ControlSettings();
        return new()
        {
            Mode = control["mode"].Choice<ControlMode>() ?? defaults.Mode,
            Strategy = control["strategy"].Choice<Strategy>() ?? defaults.Strategy,
            SolverTimeLimit = control["solver_time_limit"].Duration("1ms", "5m") ?? defaults.SolverTimeLimit,
        };
    }

    private static SafetySettings Safety(Section safety)
    {
        var defaults = new SafetySettings();
        return new()
        {
            AssuredLoadKw = safety["assured_load_kw"].Number(0, 1e7) ?? defaults.AssuredLoadKw,
            MeterGrace = safety["meter_grace"].Duration("0s", "5m") ?? defaults.MeterGrace,
            FrozenAfter = safety["frozen_after"].Duration("10s", "1d") ?? defaults.FrozenAfter,
            MostImportKw = safety["most_import_kw"].Number(1, 1e7),
            Restarts = safety["restarts"].Integer(0, 10) ?? defaults.Restarts,
        };
    }
}
