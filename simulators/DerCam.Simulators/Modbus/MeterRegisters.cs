using DerCam.Core.Operation;
using DerCam.Devices;
using DerCam.Devices.Modbus;
using DerCam.Devices.Profiles;

namespace DerCam.Simulators.Modbus;

/// <summary>A meter that has exactly the registers of its profile.</summary>
internal sealed class MeterRegisters(Device device, Func<string, Reading> measure) : IRegisterMap
{
    public ushort[] Read(RegisterTable table, int address, int count) => [.. Enumerable.Range(address, count).Select(at => Read(table, at))];

    public void Write(int address, ushort[] values) => throw new ModbusException(ExceptionCode.IllegalAddress);

    private ushort Read(RegisterTable table, int address)
    {
        if (device.Points.Values.Any(point => point.Table == table && point.ScaleFactorAt == address))
        {
            return 0;
        }

        var point = device.Points.Values.FirstOrDefault(point => point.Table == table && point.Address <= address && address < point.EndAddress)
            ?? throw new ModbusException(ExceptionCode.IllegalAddress);
        var sign = device.Invert && point.Name == PointNames.PowerKw ? -1 : 1;
        return measure(point.Name).LastValue is { } value && point.Encode(sign * value) is { } registers
            ? registers[address - point.Address]
            : throw new ModbusException(ExceptionCode.DeviceFailure);
    }
}
