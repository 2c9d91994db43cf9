using DerCam.Core.Operation;
using DerCam.Devices;
using DerCam.Devices.Modbus;

namespace DerCam.Simulators.Modbus;

/// <summary>A meter that has exactly the registers of its profile.</summary>
internal sealed class MeterRegisters(Device device, Func<string, Reading> measure) : IRegisterMap
{
    public ushort[] Read(RegisterTable table, int address, int count) => [.. Enumerable.Range(address, count).Select(at => Read(table, at))];

    public void Write(int address, ushort[] values) => throw new ModbusException(ExceptionCode.IllegalAddress);

    private ushort Read(RegisterTable table, int address)
    {
        var point = device.Points.Values.FirstOrDefault(point => point.Table == table && point.Address <= address && address < point.EndAddress)
            ?? throw new ModbusException(ExceptionCode.IllegalAddress);
        return measure(point.Name).LastValue is { } value && point.Encode(value) is { } registers
            ? registers[address - point.Address]
            : throw new ModbusException(ExceptionCode.DeviceFailure);
    }
}
