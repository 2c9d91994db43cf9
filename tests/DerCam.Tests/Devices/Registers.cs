using System.Collections.Concurrent;
using DerCam.Devices.Modbus;

namespace DerCam.Tests.Devices;

/// <summary>A device that is plain memory, and keeps a list of what is written to it.</summary>
internal sealed class Registers : IRegisterMap
{
    public ConcurrentDictionary<int, ushort> Values { get; } = new();

    public ConcurrentQueue<(int Address, ushort[] Values)> Writes { get; } = new();

    public Action<int, ushort[]>? OnWrite { get; set; }

    public ExceptionCode? Refusal { get; set; }

    public ushort[] Read(RegisterTable table, int address, int count) => Refusal is { } code ? throw new ModbusException(code) :
        [.. Enumerable.Range(address, count)
            .Select(at => Values.TryGetValue(at, out var value) ? value : throw new ModbusException(ExceptionCode.IllegalAddress))];

    public void Write(int address, ushort[] values)
    {
        Writes.Enqueue((address, values));
        (OnWrite ?? Set)(address, values);
    }

    public void Set(int address, params ushort[] values)
    {
        foreach (var (offset, value) in values.Index())
        {
            Values[address + offset] = value;
        }
    }
}
