namespace DerCam.Devices.Modbus;

/// <summary>Modbus TCP, where a transaction id ties each reply to its request.</summary>
public sealed class ModbusTcpClient(string host, int port, TimeSpan timeout, TimeSpan pause = default) : ModbusClient($"{host}:{port}", timeout, pause)
{
    private ushort transaction;

    private protected override Task<Stream> OpenAsync(CancellationToken cancel) => ConnectAsync(host, port, cancel);

    private protected override async Task<byte[]> ExchangeAsync(Stream line, byte unitId, byte[] request, CancellationToken cancel)
    {
        var sent = new TcpFrame(++transaction, unitId, request);
        await line.WriteAsync(sent.ToBytes(), cancel);
        while (true)
        {
            var reply = await TcpFrame.ReadAsync(line, cancel);
            if (reply.Transaction == sent.Transaction)
            {
                return reply.Body;
            }

            Stray = $"a reply came with transaction id {reply.Transaction} instead of {sent.Transaction}";
        }
    }
}
