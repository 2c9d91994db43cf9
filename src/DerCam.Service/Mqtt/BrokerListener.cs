using System.Net;
using System.Security.Cryptography.X509Certificates;
using MQTTnet.Adapter;
using MQTTnet.Diagnostics.Logger;
using MQTTnet.Formatter;
using MQTTnet.Packets;
using MQTTnet.Server;

namespace DerCam.Service.Mqtt;

/// <summary>One of the embedded broker's ports, with the checks for which MQTTnet has no hook that comes early enough.</summary>
/// <param name="allowsNobody">Whether a client may connect with no user name.</param>
internal sealed class BrokerListener(IMqttServerAdapter listener, MqttServerOptions own, bool allowsNobody) : IMqttServerAdapter
{
    public Func<IMqttChannelAdapter, Task> ClientHandler
    {
        get => listener.ClientHandler;
        set => listener.ClientHandler = value is null ? null : channel => value(new Channel(channel, allowsNobody));
    }

    public Task StartAsync(MqttServerOptions options, IMqttNetLogger logger) => listener.StartAsync(own, logger);

    public Task StopAsync() => listener.StopAsync();

    public void Dispose() => listener.Dispose();

    private sealed class Channel(IMqttChannelAdapter inner, bool allowsNobody) : IMqttChannelAdapter
    {
        private const int MostBytes = 256 << 10;

        public long BytesReceived => inner.BytesReceived;

        public long BytesSent => inner.BytesSent;

        public X509Certificate2 ClientCertificate => inner.ClientCertificate;

        public EndPoint RemoteEndPoint => inner.RemoteEndPoint;

        public EndPoint LocalEndPoint => inner.LocalEndPoint;

        public bool IsSecureConnection => inner.IsSecureConnection;

        public MqttPacketFormatterAdapter PacketFormatterAdapter => inner.PacketFormatterAdapter;

        public async Task<MqttPacket> ReceivePacketAsync(CancellationToken cancellationToken)
        {
            var packet = await inner.ReceivePacketAsync(cancellationToken);
            if (packet is MqttPublishPacket { Payload.Length: > MostBytes } || (!allowsNobody && packet is MqttConnectPacket { Username: null or "" }))
            {
                throw new MQTTnet.Exceptions.MqttCommunicationException("The client has no name, or sent too much.");
            }

            // MQTT 3.1.1 allows a clean session with no id, and mosquitto_sub asks for one by default, but MQTTnet would refuse it.
            if (packet is MqttConnectPacket { ClientId: null or "", CleanSession: true } connect)
            {
                connect.ClientId = $"nameless-{Guid.NewGuid():N}";
            }

            return packet;
        }

        public Task ConnectAsync(CancellationToken cancellationToken) => inner.ConnectAsync(cancellationToken);

        public Task DisconnectAsync(CancellationToken cancellationToken) => inner.DisconnectAsync(cancellationToken);

        public Task SendPacketAsync(MqttPacket packet, CancellationToken cancellationToken) => inner.SendPacketAsync(packet, cancellationToken);

        public void ResetStatistics() => inner.ResetStatistics();

        public void Dispose() => inner.Dispose();
    }
}
