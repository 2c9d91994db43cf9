using System.Net;
using DerCam.Service.Status;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace DerCam.Service.Web;

/// <summary>Read-only HTTP on loopback: /healthz and /api/status.</summary>
internal sealed class StatusServer(WebApplication app) : IAsyncDisposable
{
    public int Port => new Uri(app.Urls.First()).Port;

    public static async Task<StatusServer> StartAsync(int port, ServiceSetup setup, StatusBoard board)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, port));
        builder.Services.AddRoutingCore().AddSingleton<IHostLifetime, NoSignals>();

        // A foreign name that resolves to loopback would let a web page elsewhere read the plant.
        builder.Services.AddHostFiltering(filter => filter.AllowedHosts = ["localhost", "127.0.0.1"]);

        var app = builder.Build();
        app.UseHostFiltering();
        app.MapGet("/healthz", () => board.Latest is { } latest && setup.Now - latest.At <= setup.Control.MaxAge
            ? Results.Text("ok")
            : Results.Text("the control cycle is not running", statusCode: StatusCodes.Status503ServiceUnavailable));
        app.MapGet("/api/status", () => board.Latest is { } latest
            ? Results.Text(StatusDocuments.Telemetry(latest, board.Cycles), "application/json")
            : Results.StatusCode(StatusCodes.Status503ServiceUnavailable));

        app.MapGet("/api/alarms", () => Results.Text(StatusDocuments.Alarms(setup.File.Site, board.Alarms), "application/json"));
        await app.StartAsync();
        return new(app);
    }

    public async ValueTask DisposeAsync()
    {
        await app.StopAsync();
        await app.DisposeAsync();
    }

    /// <summary>Leaves Ctrl-C and SIGTERM to the service's own host.</summary>
    private sealed class NoSignals : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
