using System.Collections.Immutable;
using DerCam.Core.Operation;
using DerCam.Devices.Modbus;
using DerCam.Devices.Profiles;

namespace DerCam.Devices.Polling;

/// <summary>The latest reading of each of a device's points, and the only way to write to it.</summary>
internal sealed class PointTable(Device device, IModbusClient client, TimeProvider clock)
{
    private List<List<Point>>? found;

    /// <summary>Replaced whole after each poll, so that another thread sees one poll or the next and never a mixture.</summary>
    public ImmutableDictionary<string, Reading> Readings { get; private set; } = ImmutableDictionary<string, Reading>.Empty;

    /// <summary>The value, if the latest poll gave one.</summary>
    public double? this[string name] => Readings.GetValueOrDefault(name) is { Quality: Quality.Good } reading ? reading.LastValue : null;

    public bool Has(string name) => device.Points.ContainsKey(name);

    /// <exception cref="ModbusException">Some points could not be read; they are marked so, and the others are kept.</exception>
    public async Task PollAsync(CancellationToken cancel)
    {
        var blocks = found ??= await FindAsync(cancel);
        var readings = Readings.ToBuilder();
        ModbusException? failure = null;
        foreach (var block in blocks)
        {
            // A refused address says nothing about the next block, but silence does.
            ushort[]? registers = null;
            if (failure is null or { Code: ExceptionCode.IllegalAddress })
            {
                try
                {
                    var count = block.Max(point => point.EndOfReach) - block[0].StartOfReach;
                    registers = await client.ReadAsync(device.UnitId, block[0].Table, block[0].StartOfReach, count, cancel);
                }
                catch (ModbusException error)
                {
                    failure = error;
                }
            }

            var now = Instant.FromDateTimeOffset(clock.GetUtcNow());
            foreach (var point in block)
            {
                readings[point.Name] = registers is not null && point.Decode(registers, block[0].StartOfReach) is { } value
                    ? Reading.Of(value, now)
                    : readings.GetValueOrDefault(point.Name).Failed(registers is null && failure?.Code is null ? Quality.Lost : Quality.Invalid);
            }
        }

        Readings = readings.ToImmutable();
        if (failure is not null)
        {
            // New firmware or a new meter may have its SunSpec models elsewhere.
            found = null;
            throw failure;
        }
    }

    public Task WriteAsync(string name, double value, CancellationToken cancel) =>
        WriteAsync(name, device.Points[name].Encode(value) ?? throw new ModbusException($"{value} does not fit the point {name}"), cancel);

    public Task WriteAsync(string name, ushort[] registers, CancellationToken cancel) =>
        device.Points[name] is { Writable: true } point && !device.Kind.Forbids(point) && registers.Length == point.Type.Registers
            ? client.WriteAsync(device.UnitId, point.Address, registers, cancel)
            : throw new ModbusException($"The profile does not allow this write to {name}");

    private async Task<List<List<Point>>> FindAsync(CancellationToken cancel)
    {
        try
        {
            return Blocks(await device.PointsToReadAsync(client, cancel));
        }
        catch (ModbusException)
        {
            Readings = device.Kind.Points.ToImmutableDictionary(name => name, name => Readings.GetValueOrDefault(name).Failed(Quality.Lost));
            throw;
        }
    }

    /// <summary>Points that touch are read in one request. Gaps are never bridged: many devices refuse an address that they lack.</summary>
    private static List<List<Point>> Blocks(IEnumerable<Point> points)
    {
        var blocks = new List<List<Point>>();
        foreach (var point in points.OrderBy(point => point.Table).ThenBy(point => point.StartOfReach))
        {
            if (blocks is [.., var last]
                && last[0].Table == point.Table
                && point.StartOfReach <= last.Max(other => other.EndOfReach)
                && point.EndOfReach - last[0].StartOfReach <= Pdu.MostRead)
            {
                last.Add(point);
            }
            else
            {
                blocks.Add([point]);
            }
        }

        return blocks;
    }
}
