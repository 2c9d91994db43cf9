namespace DerCam.Devices.Modbus;

/// <summary>The value is the function code that reads the table.</summary>
public enum RegisterTable : byte
{
    Holding = 3,
    Input = 4,
}

/// <summary>All that the drivers ask of Modbus, so that a library could take the place of ours. Addresses are as on the wire.</summary>
/// <remarks>Every failure is a <see cref="ModbusException"/>, and every request ends by its own deadline.</remarks>
public interface IModbusClient : IDisposable
{
    Task<ushort[]> ReadAsync(byte unitId, RegisterTable table, int address, int count, CancellationToken cancel);

    Task WriteAsync(byte unitId, int address, ushort[] values, CancellationToken cancel);
}
