using System.Collections.Immutable;
using DerCam.Core.Equipment;
using DerCam.Devices;
using DerCam.Devices.Profiles;
using DerCam.Dispatch.Control;
using DerCam.Files.Profiles;
using DerCam.Files.Yaml;

namespace DerCam.Files.Sites;

internal sealed class DeviceReader(YamlFile file, SecretReader secrets, ControlMode mode)
{
    private const string Example = "{profile: schneider-iem3000, host: 192.0.2.10}";

    private readonly EndpointReader endpoints = new();
    private readonly List<Device> turbines = [];

    /// <returns>Null if the file names no device at all, or has mistakes.</returns>
    public SiteDevices? Read(Section top, List<(Generator Generator, Section Section)> generators)
    {
        var anyUnit = generators.ConvertAll(row => row.Section["devices"]).Exists(list => list.IsGiven);
        var meters = (anyUnit ? top.Need("meters", $"{{grid: {Example}}}") : top["meters"]).Section();
        if (!anyUnit && !meters.IsPresent)
        {
            return null;
        }

        var grid = Read(meters.Need("grid", Example), "grid meter", DeviceKind.GridMeter);
        var heat = Read(meters["heat"], "heat meter", DeviceKind.HeatMeter);
        var outdoor = Read(meters["outdoor"], "outdoor temperature", DeviceKind.Thermometer);
        foreach (var (generator, section) in generators)
        {
            var list = section.Need("devices", "[{profile: capstone-translator, host: 192.0.2.11, port: 502, unit_id: 1}]");
            if (list.IsGiven && list.List().Count != generator.Count)
            {
                list.Report($"There are {list.List().Count} devices for {generator.Count} units.", "List one device for each unit of 'count'.");
            }

            foreach (var (index, field) in list.List().Index())
            {
                AddTurbine(field, Read(field, $"{generator.Name}-{index + 1}", DeviceKind.Capstone));
            }
        }

        return grid is null ? null : new(grid, heat, outdoor, [.. turbines]);
    }

    private void AddTurbine(Field field, Device? device)
    {
        if (device is null)
        {
            return;
        }

        if (turbines.Find(other => other.Endpoint == device.Endpoint && other.UnitId == device.UnitId) is { } twin)
        {
            field.Report($"{device.Name} is in the same place and has the same unit id as {twin.Name}.", "Give each turbine its own address.");
        }

        turbines.Add(device);
    }

    private Device? Read(Field field, string name, DeviceKind kind)
    {
        var section = field.Section();
        var named = section.Need("profile", "capstone-translator");
        var profile = named.Text() is { } text ? file.Include(() => ProfileFile.Read(text, file.Directory, named.Place)) : null;
        if (profile is not null && profile.Kind != kind)
        {
            named.Report($"This profile is of the kind {profile.Kind.Name}.", $"Name one of the kind {kind.Name}.");
        }

        var isTurbine = kind == DeviceKind.Capstone;
        var endpoint = endpoints.Read(section, needsPort: isTurbine);
        var unitId = section.Need("unit_id", "1").Integer(1, byte.MaxValue);
        var timeout = section["timeout"].Duration("50ms", "30s");
        var pause = section["pause"].Duration("0s", "1s") ?? Duration.Zero;
        var invert = kind == DeviceKind.GridMeter && section["invert"].Flag() == true;
        var controls = mode == ControlMode.Control;
        var password = isTurbine ? secrets.Read(section, needed: controls, used: controls, PasswordFlaw) : null;
        var overrides = section["points"].Section();
        if (profile?.Kind != kind || endpoint is null || unitId is null)
        {
            overrides.Abandon();
            return null;
        }

        var device = new Device(name, kind, endpoint, (byte)unitId, profile.SunSpecModels.IsEmpty ? Points(profile, overrides) : [])
        {
            Password = password,
            Pause = pause.ToTimeSpan(),
            Invert = invert,
            SunSpecModels = profile.SunSpecModels,
        };
        return timeout is null ? device : device with { Timeout = timeout.Value.ToTimeSpan() };
    }

    private ImmutableDictionary<string, Point> Points(ProfileFile profile, Section overrides)
    {
        var points = ImmutableDictionary.CreateBuilder<string, Point>();

        // The site's own points come last, so that a clash is blamed on the line that made it.
        foreach (var name in profile.Kind.Points.OrderBy(name => overrides[name].IsGiven))
        {
            var field = overrides[name];
            if (profile.Kind.Optional.Contains(name) && field is { IsGiven: true, IsSection: false })
            {
                _ = field.Choice("none");
                continue;
            }

            var draft = profile.Points.GetValueOrDefault(name, new()).Overlay(field.Section());
            var isNeeded = profile.Kind.Required.Contains(name) || (mode == ControlMode.Control && profile.Kind.ForControl.Contains(name));
            if (draft.Lacks is null && Flaw(draft.ToPoint(name), profile.Kind, points.Values) is { } flaw)
            {
                field.Report($"'{name}' {flaw}.", "Check the address; it is counted from 0, so Capstone's register 48101 is 8100.");
            }
            else if (draft.Lacks is null)
            {
                points[name] = draft.ToPoint(name);
            }
            else if (isNeeded || field.IsGiven)
            {
                field.Report($"The point '{name}' has no {draft.Lacks}.", $"Give it under this device's 'points'. {draft.Ask}".TrimEnd());
            }
        }

        return points.ToImmutable();
    }

    private static string? Flaw(Point point, DeviceKind kind, IEnumerable<Point> others)
    {
        bool Overlaps(int from, int to) => point.Address < to && from < point.EndAddress;

        return point.EndAddress > 0x10000 ? "runs past the last register"
            : point.EndOfReach - point.StartOfReach > 125 ? "is too far from its scale factor to be read in one request"
            : !point.Writable ? null
            : point.ScaleFactorAt is not null ? "has a scale factor, which is not supported for writing"
            : kind.Forbids(point) ? "would write to the registers that change the password or reboot the turbine"
            : others.FirstOrDefault(other => other.Writable && Overlaps(other.Address, other.EndAddress)) is { } other ? $"would overwrite '{other.Name}'"
            : null;
    }

    private static string? PasswordFlaw(string password) =>
        password.Length <= 9 && System.Text.Ascii.IsValid(password) ? null : "A Capstone password has at most 9 ASCII characters, and this one does not.";
}
