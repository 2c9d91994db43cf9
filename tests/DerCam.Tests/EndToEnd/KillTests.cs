using System.Globalization;
using System.Text.Json.Nodes;
using DerCam.Core.Loads;
using DerCam.Core.Operation;
using DerCam.Core.Time;
using DerCam.Dispatch.Control;
using DerCam.Service.Storage;
using DerCam.Simulators.Buildings;
using DerCam.Simulators.Modbus;
using DerCam.Simulators.Plant;

namespace DerCam.Tests.EndToEnd;

[Collection(nameof(Alone))]
public sealed class KillTests : IDisposable
{
    private const int Speed = 900;

    private readonly Scratch scratch = new();
    private readonly int httpPort = Outside.FreePort();

    /// <remarks>DERCAM_KILLS sets how many. Whatever the service had shown, or done to the turbine, must be on disk after each.</remarks>
    [Fact]
    public async Task A_kill_at_any_moment_loses_no_interval_peak_or_start()
    {
        var kills = int.Parse(Environment.GetEnvironmentVariable("DERCAM_KILLS") ?? "5", CultureInfo.InvariantCulture);
        var (file, random, clock) = (SiteText.Parse(SiteText.With(1)), new Random(1), new FastClock(At(7, 2, 9).Start, Speed));
        var building = new SyntheticBuilding(LosAngeles, 300);
        var plant = new VirtualPlant(file.Site.Plant, building, At(7, 2, 9).Start);
        var starts = 0;
        plant.IntervalEnded += record => starts += record.Plant.Starts;
        await using var simulated = await SimulatedSite.StartAsync(
            file.Devices.With(device => device with { Endpoint = device.Endpoint with { Port = 0 } }), plant, clock);
        var site =
            scratch.Write("site.yaml", SiteText.With(simulated.Devices.GridMeter.Endpoint.Port, more: $"mqtt: {{broker: none}}\nhttp: {{port: {httpPort}}}"));

        var before = Memory.Of([]);
        for (var kill = 0; kill < kills; kill++)
        {
            var shown = await RunUntilKilledAsync(site, Instant.FromDateTimeOffset(clock.GetUtcNow()), duringStartUp: kill % 5 == 1, random);

            using var historian = new Historian(scratch["data"], isSimulated: true);
            var after = historian.Recall(Instant.FromDateTimeOffset(clock.GetUtcNow()));
            Assert.Null(historian.SetAside);
            Assert.Empty(before.Records.Except(after.Records));
            Assert.InRange(after.Records.Sum(record => record.Plant.Starts) + (after.Running?.Plant.Starts ?? 0), starts, int.MaxValue);
            Assert.True(!plant.Turbines[0].IsStarted || after.Units["turbine-1"].Since > At(7, 2).Start);
            if (shown is [var first, .., var last])
            {
                Assert.Empty(Interval(first).Until(Interval(last)).Except(after.Records.Select(record => record.Interval)));
                Assert.InRange((double)last["peaks_kw"]["monthly"], 0, after.Records.Select(Peak).Append(0).Max() + 0.01);
            }

            before = after;
        }

        Assert.InRange(before.Records.Count, kills / 2, int.MaxValue);

        // Each run's clock lags the plant's by its own start-up time, so every restart is also a small step of the clock.
        var highestKw = At(7, 2, 9).Until(QuarterHour.Containing(plant.Now) + 1).Max(interval => building.MeanOver(interval).ElectricKw.Value);
        Assert.InRange(before.Records.Max(Peak), 100, 1.03 * highestKw);
        Assert.InRange(starts, 1, int.MaxValue);
    }

    public void Dispose() => scratch.Dispose();

    private static double Peak(IntervalRecord record) => record.GridKw - record.EstimatedKw ?? 0;

    private static QuarterHour Interval(JsonNode status) => QuarterHour.Containing(Instant.FromDateTimeOffset((DateTimeOffset)status["timestamp"]));

    /// <returns>Every status that the service gave.</returns>
    private async Task<List<JsonNode>> RunUntilKilledAsync(string site, Instant now, bool duringStartUp, Random random)
    {
        using var service = Child.Dercam(["run", site, "--data-dir", scratch["data"], "--speed", $"{Speed}", "--start", Timestamps.Format(now, LosAngeles)]);
        var shown = new List<JsonNode>();
        if (duringStartUp)
        {
            await Task.Delay(random.Next(900), Cancel);
            return shown;
        }

        using var http = new HttpClient();
        await service.ListensAsync(httpPort);
        for (var (left, waited) = (random.Next(2, 60), 0); left > 0 && waited < 9000; waited++)
        {
            if (await http.GetAsync($"http://127.0.0.1:{httpPort}/api/status", Cancel) is { IsSuccessStatusCode: true } reply)
            {
                shown.Add(JsonNode.Parse(await reply.Content.ReadAsStringAsync(Cancel)));
                left--;
            }

            await Task.Delay(random.Next(40), Cancel);
        }

        return shown;
    }
}
