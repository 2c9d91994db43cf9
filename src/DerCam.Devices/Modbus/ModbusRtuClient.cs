using System.Diagnostics;
using System.IO.Ports;
using System.Net.Sockets;

namespace DerCam.Devices.Modbus;

/// <summary>Modbus RTU, on a serial port or through a gateway that passes its frames over TCP.</summary>
/// <remarks>
/// Nothing in a frame ties it to its request. So what is waiting is thrown away before each request, a reply from another
/// device is passed over, and a device that was late is not asked again until its late reply has had as long again to come.
/// </remarks>
internal sealed class ModbusRtuClient(Endpoint endpoint, TimeSpan timeout, TimeSpan pause)
    : ModbusClient($"{endpoint}", timeout, endpoint.Serial?.Silence > pause ? endpoint.Serial.Silence : pause)
{
    private readonly long[] unansweredSince = new long[256];
    private SerialPort? port;

    private protected override async Task<Stream> OpenAsync(CancellationToken cancel)
    {
        if (endpoint.Serial is not { } line)
        {
            return await ConnectAsync(endpoint.Host, endpoint.Port, cancel);
        }

        port?.Dispose();
        port = new(line.Path, line.Baud, Enum.Parse<Parity>($"{line.Parity}"), 8, line.StopBits == 2 ? StopBits.Two : StopBits.One);
        port.Open();
        return port.BaseStream;
    }

    private protected override TimeSpan Quarantine(byte unitId) =>
        unansweredSince[unitId] != 0 && (2 * Timeout) - Stopwatch.GetElapsedTime(unansweredSince[unitId]) is { Ticks: > 0 } rest ? rest : TimeSpan.Zero;

    private protected override async Task<byte[]> ExchangeAsync(Stream line, byte unitId, byte[] request, CancellationToken cancel)
    {
        port?.DiscardInBuffer();
        while (line is NetworkStream { DataAvailable: true })
        {
            _ = await line.ReadAsync(new byte[RtuFrame.MaxLength], cancel);
        }

        unansweredSince[unitId] = Stopwatch.GetTimestamp();
        await line.WriteAsync(new RtuFrame(unitId, request).ToBytes(), cancel);
        while (true)
        {
            var reply = await RtuFrame.ReadReplyAsync(line, cancel);
            if (reply.UnitId == unitId)
            {
                unansweredSince[unitId] = 0;
                return reply.Body;
            }

            Stray = $"a reply came from unit {reply.UnitId} instead of {unitId}";
        }
    }
}
