namespace DerCam.Devices.Modbus;

/// <summary>A PDU between a unit id and a CRC.</summary>
/// <remarks>Gateways and USB adapters do not keep the silences that end a frame, so its length is worked out from what it holds.</remarks>
internal readonly record struct RtuFrame(byte UnitId, byte[] Body)
{
    public const int MaxLength = 256;

    public static Task<RtuFrame> ReadReplyAsync(Stream stream, CancellationToken cancel) => ReadAsync(stream, 3, start => start[1] switch
    {
        >= Pdu.ExceptionFlag => 5,
        (byte)RegisterTable.Holding or (byte)RegisterTable.Input => 5 + start[2],
        Pdu.WriteOne or Pdu.WriteMany => 8,
        _ => 0,
    }, cancel);

    public static Task<RtuFrame> ReadRequestAsync(Stream stream, CancellationToken cancel) =>
        ReadAsync(stream, 7, start => start[1] == Pdu.WriteMany ? 9 + start[6] : 8, cancel);

    /// <summary>CRC-16 with the reflected polynomial 0xA001, from 0xFFFF. Over a whole frame it comes to zero.</summary>
    public static ushort Crc(ReadOnlySpan<byte> bytes)
    {
        var crc = 0xFFFF;
        foreach (var next in bytes)
        {
            crc ^= next;
            for (var bit = 0; bit < 8; bit++)
            {
                crc = (crc >> 1) ^ ((crc & 1) * 0xA001);
            }
        }

        return (ushort)crc;
    }

    public byte[] ToBytes()
    {
        var crc = Crc([UnitId, .. Body]);
        return [UnitId, .. Body, (byte)crc, (byte)(crc >> 8)];
    }

    private static async Task<RtuFrame> ReadAsync(Stream stream, int startLength, Func<byte[], int> lengthOf, CancellationToken cancel)
    {
        var bytes = new byte[MaxLength];
        await stream.ReadExactlyAsync(bytes.AsMemory(0, startLength), cancel);
        var length = lengthOf(bytes);
        if (length is 0 or > MaxLength)
        {
            throw new ModbusException($"The bytes {Convert.ToHexString(bytes, 0, startLength)} begin no Modbus RTU frame");
        }

        await stream.ReadExactlyAsync(bytes.AsMemory(startLength..length), cancel);
        return Crc(bytes.AsSpan(0, length)) == 0
            ? new(bytes[0], bytes[1..(length - 2)])
            : throw new ModbusException("A frame has a wrong CRC; check the baud rate, the parity and the wiring");
    }
}
