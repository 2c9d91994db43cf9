using System.Buffers.Binary;

namespace DerCam.Devices.Modbus;

/// <summary>The part of a Modbus message that is the same on every transport: a function code and big-endian words.</summary>
internal static class Pdu
{
    public const int MaxLength = 253;
    public const int MostRead = 125;
    public const int MostWritten = 123;
    public const byte WriteOne = 6;
    public const byte WriteMany = 16;
    public const byte ExceptionFlag = 0x80;

    public static byte[] ReadRequest(RegisterTable table, int address, int count)
    {
        CheckRange(address, count, MostRead);
        return [(byte)table, .. Bytes([(ushort)address, (ushort)count])];
    }

    public static byte[] WriteRequest(int address, ushort[] values)
    {
        CheckRange(address, values.Length, MostWritten);
        return values.Length == 1
            ? [WriteOne, .. Bytes([(ushort)address, values[0]])]
            : [WriteMany, .. Bytes([(ushort)address, (ushort)values.Length]), (byte)(2 * values.Length), .. Bytes(values)];
    }

    public static ushort[] ReadReply(byte[] request, ReadOnlySpan<byte> reply)
    {
        CheckFunction(request, reply);
        var length = 2 * Word(request, 3);
        return reply.Length == 2 + length && reply[1] == length
            ? Words(reply[2..])
            : throw new ModbusException($"The reply has {reply.Length - 2} bytes of data, where {length} were asked for");
    }

    public static void CheckWriteReply(byte[] request, ReadOnlySpan<byte> reply)
    {
        CheckFunction(request, reply);
        if (!reply.SequenceEqual(request.AsSpan(0, 5)))
        {
            throw new ModbusException("The reply does not echo the write");
        }
    }

    /// <summary>What a server answers to a request, whatever its bytes.</summary>
    public static byte[] Answer(ReadOnlySpan<byte> request, IRegisterMap? device)
    {
        try
        {
            return Serve(request, device ?? throw new ModbusException(ExceptionCode.GatewayTargetIsSilent));
        }
        catch (ModbusException refusal) when (refusal.Code is { } code)
        {
            return [(byte)(request[0] | ExceptionFlag), (byte)code];
        }
    }

    public static ushort Word(ReadOnlySpan<byte> bytes, int offset) => BinaryPrimitives.ReadUInt16BigEndian(bytes[offset..]);

    public static byte[] Bytes(ReadOnlySpan<ushort> words)
    {
        var bytes = new byte[2 * words.Length];
        for (var word = 0; word < words.Length; word++)
        {
            BinaryPrimitives.WriteUInt16BigEndian(bytes.AsSpan(2 * word), words[word]);
        }

        return bytes;
    }

    public static ushort[] Words(ReadOnlySpan<byte> bytes)
    {
        var words = new ushort[bytes.Length / 2];
        for (var word = 0; word < words.Length; word++)
        {
            words[word] = Word(bytes, 2 * word);
        }

        return words;
    }

    private static byte[] Serve(ReadOnlySpan<byte> request, IRegisterMap device)
    {
        var count = request.Length >= 5 ? Word(request, 3) : 0;
        switch (request[0])
        {
            case (byte)RegisterTable.Holding or (byte)RegisterTable.Input when request.Length == 5 && count is >= 1 and <= MostRead:
                return [request[0], (byte)(2 * count), .. Bytes(device.Read((RegisterTable)request[0], Word(request, 1), count))];
            case WriteOne when request.Length == 5:
                device.Write(Word(request, 1), Words(request[3..]));
                return [.. request];
            case WriteMany when count is >= 1 and <= MostWritten && request.Length == 6 + (2 * count) && request[5] == 2 * count:
                device.Write(Word(request, 1), Words(request[6..]));
                return [.. request[..5]];
            case (byte)RegisterTable.Holding or (byte)RegisterTable.Input or WriteOne or WriteMany:
                throw new ModbusException(ExceptionCode.IllegalValue);
            default:
                throw new ModbusException(ExceptionCode.IllegalFunction);
        }
    }

    private static void CheckFunction(byte[] request, ReadOnlySpan<byte> reply)
    {
        if (reply.Length == 2 && reply[0] == (request[0] | ExceptionFlag))
        {
            throw new ModbusException((ExceptionCode)reply[1]);
        }

        if (reply.Length < 2 || reply[0] != request[0])
        {
            throw new ModbusException($"The reply is not one to function {request[0]}");
        }
    }

    private static void CheckRange(int address, int count, int most)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(address);
        ArgumentOutOfRangeException.ThrowIfLessThan(count, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, Math.Min(most, 0x10000 - address));
    }
}
