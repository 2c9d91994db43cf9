using System.Net;
using System.Net.Sockets;
using DerCam.Devices.Modbus;

namespace DerCam.Tests.Devices;

/// <summary>Answers each request as the test says. The script is given the request's number, from 1.</summary>
internal sealed class ScriptedDevice : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private int requests;

    public ScriptedDevice(Func<TcpFrame, Stream, int, Task> script, bool isRtu = false)
    {
        listener.Start();
        _ = Task.Run(async () =>
        {
            while (true)
            {
                var client = await listener.AcceptTcpClientAsync();
                Connections++;
                _ = ServeAsync(client, script, isRtu);
            }
        });
    }

    public int Port => ((IPEndPoint)listener.LocalEndpoint).Port;

    public int Requests => requests;

    public int Connections { get; private set; }

    public void Dispose() => listener.Dispose();

    private async Task ServeAsync(TcpClient client, Func<TcpFrame, Stream, int, Task> script, bool isRtu)
    {
        using (client)
        {
            client.NoDelay = true;
            var stream = client.GetStream();
            while (true)
            {
                var request = isRtu && await RtuFrame.ReadRequestAsync(stream, default) is var (unitId, body)
                    ? new(0, unitId, body)
                    : await TcpFrame.ReadAsync(stream, default);
                await script(request, stream, Interlocked.Increment(ref requests));
            }
        }
    }
}
