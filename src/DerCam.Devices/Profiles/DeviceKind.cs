using System.Collections.Immutable;

namespace DerCam.Devices.Profiles;

/// <summary>The names by which drivers look up points. A name ends in the unit that the point must be scaled to.</summary>
public static class PointNames
{
    public const string PowerKw = "power_kw";
    public const string ImportKwh = "import_kwh";
    public const string HeatKw = "heat_kw";
    public const string TemperatureC = "temperature_c";

    public const string LinkLost = "link_lost";
    public const string ControlSource = "control_source";
    public const string LoggedIn = "logged_in";
    public const string Start = "start";
    public const string UserStart = "user_start";
    public const string DemandKw = "demand_kw";
    public const string Fault = "fault";
    public const string Severity = "severity";
    public const string State = "state";
    public const string SetPassword = "set_password";
    public const string SetStart = "set_start";
    public const string SetUserStart = "set_user_start";
    public const string SetDemandKw = "set_demand_kw";
}

/// <summary>A role that a device can play, and the points that its driver uses.</summary>
/// <param name="ForControl">Needed only once the service may write.</param>
public sealed record DeviceKind(string Name, ImmutableArray<string> Required, ImmutableArray<string> ForControl, ImmutableArray<string> Optional)
{
    public static DeviceKind GridMeter { get; } = new("grid_meter", [PointNames.PowerKw], [], [PointNames.ImportKwh]);

    public static DeviceKind HeatMeter { get; } = new("heat_meter", [PointNames.HeatKw], [], []);

    public static DeviceKind Thermometer { get; } = new("thermometer", [PointNames.TemperatureC], [], []);

    public static DeviceKind Capstone { get; } = new(
        "capstone",
        [PointNames.State, PointNames.PowerKw, PointNames.Start],
        [PointNames.LoggedIn, PointNames.DemandKw, PointNames.SetPassword, PointNames.SetStart, PointNames.SetDemandKw],
        [PointNames.LinkLost, PointNames.ControlSource, PointNames.Fault, PointNames.Severity, PointNames.UserStart, PointNames.SetUserStart]);

    public static ImmutableArray<DeviceKind> All { get; } = [GridMeter, HeatMeter, Thermometer, Capstone];

    /// <summary>Whether a point covers a Capstone's registers for changing the password (48009 to 48018) or rebooting (48020).</summary>
    public bool Forbids(Point point) => this == Capstone && point.Address < 8020 && point.EndAddress > 8008;

    public IEnumerable<string> Points => [.. Required, .. ForControl, .. Optional];
}
