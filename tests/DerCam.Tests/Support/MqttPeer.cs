using System.Buffers;
using System.Collections.Concurrent;
using System.Text;
using MQTTnet;
using MQTTnet.Formatter;
using MQTTnet.Protocol;

namespace DerCam.Tests.Support;

/// <summary>An MQTT client on loopback that subscribes to everything and keeps what it hears.</summary>
internal sealed class MqttPeer : IDisposable
{
    private readonly IMqttClient client = new MqttClientFactory().CreateMqttClient();

    public ConcurrentQueue<(string Topic, byte[] Payload, bool Retain)> Heard { get; } = new();

    /// <returns>Null if the broker will not have it.</returns>
    public static async Task<MqttPeer?> ConnectAsync(int port, string? user = null, Action<MqttClientOptionsBuilder>? more = null)
    {
        var (peer, options) = (new MqttPeer(), new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", port).WithProtocolVersion(MqttProtocolVersion.V500));
        peer.client.ApplicationMessageReceivedAsync += received =>
        {
            peer.Heard.Enqueue((received.ApplicationMessage.Topic, received.ApplicationMessage.Payload.ToArray(), received.ApplicationMessage.Retain));
            return Task.CompletedTask;
        };
        _ = user is null ? options : options.WithCredentials(user, LiveService.Password);
        more?.Invoke(options);
        if (await Record.ExceptionAsync(() => peer.client.ConnectAsync(options.Build(), Cancel)) is not null || !peer.client.IsConnected)
        {
            peer.Dispose();
            return null;
        }

        await peer.client.SubscribeAsync("#", MqttQualityOfServiceLevel.AtLeastOnce, Cancel);
        return peer;
    }

    public List<string> On(string topic) => [.. Heard.Where(message => message.Topic == topic).Select(message => Encoding.UTF8.GetString(message.Payload))];

    public Task<bool> SendAsync(string topic, string payload, bool retain = false) => SendAsync(topic, Encoding.UTF8.GetBytes(payload), retain);

    public async Task<bool> SendAsync(string topic, byte[] payload, bool retain = false) =>
        (await client.PublishBinaryAsync(topic, payload, MqttQualityOfServiceLevel.AtLeastOnce, retain, Cancel)).IsSuccess;

    /// <summary>Drops the connection without a goodbye, so that its last will is due.</summary>
    public void Dispose() => client.Dispose();
}
