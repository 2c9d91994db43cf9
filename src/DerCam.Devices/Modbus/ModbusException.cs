namespace DerCam.Devices.Modbus;

public enum ExceptionCode : byte
{
    IllegalFunction = 1,
    IllegalAddress = 2,
    IllegalValue = 3,
    DeviceFailure = 4,
    Acknowledge = 5,
    Busy = 6,
    MemoryParity = 8,
    GatewayHasNoPath = 10,
    GatewayTargetIsSilent = 11,
}

/// <summary>A request that got no usable answer, or, with a <see cref="Code"/>, one that the device refused.</summary>
public sealed class ModbusException : Exception
{
    public ModbusException(string message, Exception? inner = null)
        : base(message, inner)
    {
    }

    public ModbusException(ExceptionCode code)
        : base($"Modbus exception {(byte)code:X2} ({code})") => Code = code;

    public ExceptionCode? Code { get; }
}
