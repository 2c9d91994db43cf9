using System.Net;
using DerCam.Files.Sites;
using DerCam.Service.Access;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace DerCam.Service.Web;

/// <summary>Kestrel, behind the checks that every request must pass before it reaches a route.</summary>
internal sealed class WebServer(WebApplication app) : IAsyncDisposable
{
    public int Port => new Uri(app.Urls.First()).Port;

    public static async Task<WebServer> StartAsync(HttpSettings settings, Routes routes)
    {
        var certificate = settings.Listener.Tls is { } tls ? (Own: Certificates.Load(tls), Chain: Certificates.All(tls.ChainPath)) : default;
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            (kestrel.AddServerHeader, kestrel.Limits.MaxRequestBodySize, kestrel.Limits.MaxConcurrentConnections) = (false, Commands.Order.MostBytes, 500);
            kestrel.Listen(IPAddress.Parse(settings.Listener.Address), settings.Listener.Port, listener =>
            {
                if (certificate.Own is not null)
                {
                    listener.UseHttps(new Microsoft.AspNetCore.Server.Kestrel.Https.HttpsConnectionAdapterOptions
                    {
                        ServerCertificate = certificate.Own,
                        ServerCertificateChain = certificate.Chain,
                    });
                }
            });
        });
        builder.Services.AddRoutingCore().AddSingleton<IHostLifetime, NoSignals>();
        builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(2));

        var app = builder.Build();
        app.Use((context, next) =>
        {
            var headers = context.Response.Headers;
            headers.ContentSecurityPolicy = "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
            (headers.XContentTypeOptions, headers.CacheControl) = ("nosniff", "no-store");
            return Objection(context.Request, settings) is { } objection ? objection.ExecuteAsync(context) : next(context);
        });
        routes.MapOn(app);
        await app.StartAsync();
        return new(app);
    }

    public async ValueTask DisposeAsync()
    {
        await app.StopAsync();
        await app.DisposeAsync();
    }

    private static IResult? Objection(HttpRequest request, HttpSettings settings)
    {
        // A foreign name that resolves to this computer would let a page elsewhere read the plant. An address cannot be foreign.
        var host = request.Host.Host;
        if (!IPAddress.TryParse(host, out _) && !settings.Hosts.Append("localhost").Contains(host, StringComparer.OrdinalIgnoreCase))
        {
            return Results.Text("This name is not among http.hosts in the site file.", statusCode: StatusCodes.Status400BadRequest);
        }

        // A page elsewhere can post a form here, but not JSON, and its browser says where it comes from.
        var origin = $"{request.Headers.Origin}";
        var isOurs = origin == "" || (Uri.TryCreate(origin, UriKind.Absolute, out var from) && origin == $"{from.Scheme}://{request.Host}");
        return HttpMethods.IsGet(request.Method) || (isOurs && request.HasJsonContentType())
            ? null
            : Results.Text("Send JSON, and from no other site.", statusCode: StatusCodes.Status403Forbidden);
    }

    /// <summary>Leaves Ctrl-C and SIGTERM to the service's own host.</summary>
    private sealed class NoSignals : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
