using System.Net;
using MQTTnet.Server;
using MQTTnet.Server.Internal.Adapter;

namespace DerCam.Service.Mqtt;

/// <summary>An MQTT broker inside the service, on loopback only.</summary>
/// <param name="port">0 lets the system pick one.</param>
internal sealed class EmbeddedBroker(int port) : IDisposable
{
    private readonly MqttServerOptions options = new MqttServerOptionsBuilder()
        .WithDefaultEndpoint()
        .WithDefaultEndpointPort(port)
        .WithDefaultEndpointBoundIPAddress(IPAddress.Loopback)
        .WithDefaultEndpointBoundIPV6Address(IPAddress.None)
        .Build();

    private MqttServer? server;

    /// <returns>The port on which it listens.</returns>
    public async Task<int> EnsureStartedAsync()
    {
        if (server is null)
        {
            var starting = new MqttServerFactory().CreateMqttServer(options, [new NamelessClients(new MqttTcpServerAdapter())]);
            try
            {
                await starting.StartAsync();
                server = starting;
            }
            catch
            {
                starting.Dispose();
                throw;
            }
        }

        return options.DefaultEndpointOptions.Port;
    }

    public void Dispose() => server?.Dispose();
}
