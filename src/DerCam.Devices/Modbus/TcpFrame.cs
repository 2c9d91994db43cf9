namespace DerCam.Devices.Modbus;

/// <summary>A PDU behind the seven-byte header of Modbus TCP.</summary>
internal readonly record struct TcpFrame(ushort Transaction, byte UnitId, byte[] Body)
{
    private const int HeaderLength = 7;

    /// <summary>Reads by the length field, however the bytes are cut into segments.</summary>
    public static async Task<TcpFrame> ReadAsync(Stream stream, CancellationToken cancel)
    {
        var header = new byte[HeaderLength];
        await stream.ReadExactlyAsync(header, cancel);
        var length = Pdu.Word(header, 4) - 1;
        if (Pdu.Word(header, 2) != 0 || length is < 1 or > Pdu.MaxLength)
        {
            throw new ModbusException($"The bytes {Convert.ToHexString(header)} are no Modbus TCP header");
        }

        var body = new byte[length];
        await stream.ReadExactlyAsync(body, cancel);
        return new(Pdu.Word(header, 0), header[6], body);
    }

    public byte[] ToBytes() => [.. Pdu.Bytes([Transaction, 0, (ushort)(Body.Length + 1)]), UnitId, .. Body];
}
