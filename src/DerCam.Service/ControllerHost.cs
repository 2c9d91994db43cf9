using DerCam.Files.Sites;
using DerCam.Service.Control;
using DerCam.Service.Mqtt;
using DerCam.Service.Status;
using DerCam.Service.Storage;
using DerCam.Service.Web;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Hosting.Systemd;
using Serilog;

namespace DerCam.Service;

/// <summary>The service: from a console, under systemd, or as a Windows service.</summary>
public static class ControllerHost
{
    /// <summary>Runs until it is cancelled or the system stops it. The turbines are left as they are, for the next run to adopt.</summary>
    /// <param name="started">Told the ports of the embedded broker and the web server, where there are any.</param>
    public static async Task RunAsync(ServiceSetup setup, Historian historian, Action<int?, int?>? started, CancellationToken cancel)
    {
        await using var log = Logs.Create(setup, historian.Directory);
        var board = new StatusBoard(new(() => setup.Now, log));
        if (historian.SetAside is { } damaged)
        {
            var message = $"The database was damaged and is set aside as {damaged}. Some of this month's peaks may be missing.";
            board.Alarms.Note(new("database_damaged", message), lasts: Duration.FromDays(31));
        }

        var builder = Host.CreateEmptyApplicationBuilder(new());
        builder.Services.AddSerilog(log).AddSystemd().AddWindowsService(options => options.ServiceName = "DerCam");
        var systemd = new SystemdNotifier();
        using var watcher = new SiteWatcher(setup, board.Alarms, log);
        using var loop = new ControlLoop(setup, historian, watcher, board, () => systemd.Notify(new("WATCHDOG=1")), log);
        using var broker = setup.File.Mqtt.Broker == Broker.Embedded ? new EmbeddedBroker(setup.File.Mqtt.Port) : null;
        using var publisher = new MqttPublisher(setup, broker, board, log);
        await using var web = setup.File.HttpPort is { } port ? await StatusServer.StartAsync(port, setup, board) : null;

        builder.Services.AddSingleton<ISystemdNotifier>(systemd).AddSingleton<IHostedService>(loop).AddSingleton<IHostedService>(watcher);
        if (setup.File.Mqtt.Broker != Broker.None)
        {
            builder.Services.AddSingleton<IHostedService>(publisher);
        }

        using var host = builder.Build();
        await host.StartAsync(CancellationToken.None);
        started?.Invoke(broker is null ? null : await publisher.FirstAttempt, web?.Port);
        await host.WaitForShutdownAsync(cancel);

        // The host stops quietly when a service fails; the exit code must say so, for the system to restart us.
        if (loop.ExecuteTask is { IsFaulted: true } failed)
        {
            await failed;
        }
    }
}
