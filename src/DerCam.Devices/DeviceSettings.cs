using System.Collections.Immutable;
using DerCam.Core;
using DerCam.Devices.Profiles;

namespace DerCam.Devices;

/// <summary>One device: its profile's points with the site's additions, and where to find it.</summary>
public sealed record Device(string Name, DeviceKind Kind, Endpoint Endpoint, byte UnitId, ImmutableDictionary<string, Point> Points)
{
    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(1);

    /// <summary>Quiet between requests, for devices that cannot take them back to back.</summary>
    public TimeSpan Pause { get; init; }

    public Secret? Password { get; init; }

    /// <summary>Turns the sign of a grid meter's power.</summary>
    public bool Invert { get; init; }

    /// <summary>For a SunSpec device, in place of points: those of each model that will do, counted from the model's start.</summary>
    public ImmutableDictionary<int, ImmutableDictionary<string, Point>> SunSpecModels { get; init; } =
        ImmutableDictionary<int, ImmutableDictionary<string, Point>>.Empty;

    internal async Task<IEnumerable<Point>> PointsToReadAsync(Modbus.IModbusClient client, CancellationToken cancel) =>
        (SunSpecModels.IsEmpty ? Points.Values.Where(point => !point.Writable) : await SunSpec.DiscoverAsync(this, client, cancel))
            .Select(point => Invert && point.Name == PointNames.PowerKw ? point with { Scale = -point.Scale, Offset = -point.Offset } : point);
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
