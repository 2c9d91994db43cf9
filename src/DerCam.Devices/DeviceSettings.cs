using System.Collections.Immutable;
using DerCam.Core;
using DerCam.Devices.Profiles;

namespace DerCam.Devices;

/// <summary>A place to connect to. Devices at the same one share a connection, since many gateways accept only one.</summary>
public sealed record Endpoint(string Host, int Port)
{
    public bool IsLoopback => Host == "localhost" || (System.Net.IPAddress.TryParse(Host, out var ip) && System.Net.IPAddress.IsLoopback(ip));

    public override string ToString() => $"{Host}:{Port}";
}

/// <summary>One device: its profile's points with the site's additions, and where to find it.</summary>
public sealed record Device(string Name, DeviceKind Kind, Endpoint Endpoint, byte UnitId, ImmutableDictionary<string, Point> Points)
{
    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(1);

    public Secret? Password { get; init; }
}

/// <param name="Units">One for each of the plant's units, in its order.</param>
public sealed record SiteDevices(Device GridMeter, Device? HeatMeter, Device? Thermometer, ImmutableArray<Device> Units)
{
    public IEnumerable<Device> All => new[] { GridMeter, HeatMeter, Thermometer }.OfType<Device>().Concat(Units);

    public SiteDevices With(Func<Device, Device> change) => new(
        change(GridMeter), HeatMeter is null ? null : change(HeatMeter), Thermometer is null ? null : change(Thermometer), [.. Units.Select(change)]);
}

/// <summary>Something about a device that belongs in the log.</summary>
public sealed record DeviceEvent(string Device, string Message, bool IsAbnormal);
