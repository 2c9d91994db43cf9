using DerCam.Service.Status;
using Microsoft.Extensions.Hosting;
using MQTTnet;
using MQTTnet.Formatter;
using MQTTnet.Protocol;
using Serilog;

namespace DerCam.Service.Mqtt;

/// <summary>Publishes the status board. The embedded broker is reached as an outside one is, so there is one path to get right.</summary>
internal sealed class MqttPublisher(ServiceSetup setup, EmbeddedBroker? embedded, StatusBoard board, ILogger log) : BackgroundService
{
    private const string Down = "broker_down";
    private static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan ReplyTimeout = TimeSpan.FromSeconds(5);

    private readonly TaskCompletionSource<int?> firstAttempt = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>The broker's port, or null if the first attempt to reach it failed.</summary>
    public Task<int?> FirstAttempt => firstAttempt.Task;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (!stoppingToken.IsCancellationRequested)
        {
            using var client = new MqttClientFactory().CreateMqttClient();
            try
            {
                await ConnectAsync(client, stoppingToken);
                await PublishAsync(client, stoppingToken);
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                // Telemetry is never a reason to stop controlling the plant.
                firstAttempt.TrySetResult(null);
                if (!stoppingToken.IsCancellationRequested && board.Alarms.Active.All(alarm => alarm.Id != Down))
                {
                    board.Alarms.Set(Down, $"There is no MQTT on {setup.File.Mqtt.Host}:{setup.File.Mqtt.Port}: {error.Message}");
                }

                await Task.Delay(RetryAfter, stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }

    private async Task ConnectAsync(IMqttClient client, CancellationToken cancel)
    {
        var settings = setup.File.Mqtt;
        var port = embedded is null ? settings.Port : await embedded.EnsureStartedAsync();
        var options = new MqttClientOptionsBuilder()
            .WithTcpServer(settings.Host, port)
            .WithProtocolVersion(MqttProtocolVersion.V311)
            .WithClientId($"dercam-{setup.File.Site.Name}")
            .WithTimeout(ReplyTimeout)
            .WithWillTopic(Topic("status"))
            .WithWillPayload("offline")
            .WithWillRetain()
            .WithWillQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce);
        if (settings.Username is not null)
        {
            options.WithCredentials(settings.Username, settings.Password?.Reveal());
        }

        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        deadline.CancelAfter(ReplyTimeout);
        if (await client.ConnectAsync(options.Build(), deadline.Token) is { ResultCode: not MqttClientConnectResultCode.Success } refusal)
        {
            throw new IOException($"the broker answered {refusal.ResultCode}");
        }

        log.Information("Publishing {Topics} on {Host}:{Port}", Topic("#"), settings.Host, port);
        board.Alarms.Set(Down, null);
        firstAttempt.TrySetResult(port);
    }

    private async Task PublishAsync(IMqttClient client, CancellationToken cancel)
    {
        var retained = new Dictionary<string, string>();
        async Task Send(string topic, string payload, bool retain)
        {
            if (retain && retained.GetValueOrDefault(topic) == payload)
            {
                return;
            }

            using var deadline = new CancellationTokenSource(ReplyTimeout);
            var quality = retain ? MqttQualityOfServiceLevel.AtLeastOnce : MqttQualityOfServiceLevel.AtMostOnce;
            await client.PublishStringAsync(Topic(topic), payload, quality, retain, deadline.Token);
            retained[topic] = payload;
        }

        await Send("status", "online", retain: true);
        Snapshot? sent = null;
        while (!cancel.IsCancellationRequested)
        {
            if (board.Latest is { } snapshot && !ReferenceEquals(snapshot, sent))
            {
                await Send("telemetry", StatusDocuments.Telemetry(snapshot, board.Cycles), retain: false);
                await Send("alarms", StatusDocuments.Alarms(snapshot.Site, board.Alarms), retain: true);
                if (sent is null || !ReferenceEquals(sent.State.Plan, snapshot.State.Plan))
                {
                    await Send("plan", StatusDocuments.Plan(snapshot.Site, snapshot.State.Plan), retain: true);
                }

                sent = snapshot;
            }

            await Task.Delay(TimeSpan.FromMilliseconds(250), cancel).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        // A broker sends the last will only when a client vanishes.
        await Send("status", "offline", retain: true);
        await client.DisconnectAsync(cancellationToken: CancellationToken.None);
    }

    private string Topic(string leaf) => $"dercam/{setup.File.Site.Name}/{leaf}";
}
