using System.Net.Sockets;

namespace DerCam.Devices.Modbus;

/// <summary>One connection to a device or gateway, with one request in flight. It connects when it is first needed.</summary>
/// <remarks>
/// After any failure the connection is dropped, so a late or half-read reply can never be taken for the next one.
/// </remarks>
public sealed class ModbusTcpClient(string host, int port, TimeSpan timeout) : IModbusClient
{
    private readonly SemaphoreSlim turn = new(1);
    private TcpClient? socket;
    private ushort transaction;

    public async Task<ushort[]> ReadAsync(byte unitId, RegisterTable table, int address, int count, CancellationToken cancel)
    {
        var request = Pdu.ReadRequest(table, address, count);
        return Pdu.ReadReply(request, await ExchangeAsync(unitId, request, mayRepeat: true, cancel));
    }

    public async Task WriteAsync(byte unitId, int address, ushort[] values, CancellationToken cancel)
    {
        var request = Pdu.WriteRequest(address, values);
        Pdu.CheckWriteReply(request, await ExchangeAsync(unitId, request, mayRepeat: false, cancel));
    }

    public void Dispose()
    {
        Disconnect();
        turn.Dispose();
    }

    private async Task<byte[]> ExchangeAsync(byte unitId, byte[] request, bool mayRepeat, CancellationToken cancel)
    {
        await turn.WaitAsync(cancel);
        try
        {
            var wasConnected = socket is not null;
            try
            {
                return await TryAsync(unitId, request, cancel);
            }
            catch (ModbusException error) when (mayRepeat && wasConnected && error.InnerException is IOException)
            {
                // Many devices close a connection that has been idle.
                return await TryAsync(unitId, request, cancel);
            }
        }
        finally
        {
            turn.Release();
        }
    }

    private async Task<byte[]> TryAsync(byte unitId, byte[] request, CancellationToken cancel)
    {
        // Asynchronous socket reads ignore ReadTimeout.
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        deadline.CancelAfter(timeout);
        var sent = new TcpFrame(++transaction, unitId, request);
        var stray = "";
        try
        {
            if (socket is null)
            {
                socket = new TcpClient { NoDelay = true };
                await socket.ConnectAsync(host, port, deadline.Token);
            }

            await socket.GetStream().WriteAsync(sent.ToBytes(), deadline.Token);
            while (true)
            {
                var reply = await TcpFrame.ReadAsync(socket.GetStream(), deadline.Token);
                if (reply.Transaction == sent.Transaction)
                {
                    return reply.Body;
                }

                stray = $"; a reply came with transaction id {reply.Transaction} instead of {sent.Transaction}";
            }
        }
        catch (Exception error) when (error is IOException or SocketException or OperationCanceledException or ModbusException)
        {
            Disconnect();
            cancel.ThrowIfCancellationRequested();
            var what = error is OperationCanceledException ? $"no reply within {timeout.TotalMilliseconds:F0} ms{stray}" : error.Message;
            throw new ModbusException($"{host}:{port}: {what}", error);
        }
    }

    private void Disconnect()
    {
        socket?.Dispose();
        socket = null;
    }
}
