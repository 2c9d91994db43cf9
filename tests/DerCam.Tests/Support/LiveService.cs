using DerCam.Core.Loads;
using DerCam.Core.Operation;
using DerCam.Core.Time;
using DerCam.Files.Sites;
using DerCam.Service;
using DerCam.Service.Control;
using DerCam.Service.Status;
using DerCam.Service.Storage;
using DerCam.Simulators.Modbus;
using DerCam.Simulators.Plant;

namespace DerCam.Tests.Support;

/// <summary>The real control loop, database and Modbus in this process, on a fast clock that a test can also set.</summary>
/// <remarks>It begins on a summer afternoon when energy is worth making, so the turbine runs unless something stops it.</remarks>
internal sealed class LiveService : IAsyncDisposable
{
    private const double Speed = 100;

    private readonly Scratch scratch = new();
    private readonly SettableClock clock = new(new FastClock(Start.Start, Speed));
    private SimulatedSite simulated;
    private SiteWatcher watcher;
    private ControlLoop loop;

    public static QuarterHour Start { get; } = At(7, 2, 12);

    public VirtualPlant Plant { get; private set; }

    public Historian Historian { get; private set; }

    public StatusBoard Board { get; private set; }

    public string SitePath => scratch["site.yaml"];

    public int Fed { get; private set; }

    /// <param name="vary">Changes the site file's text.</param>
    public static async Task<LiveService> StartAsync(ScriptedFault[]? faults = null, Func<string, string>? vary = null)
    {
        var live = new LiveService();
        var file = SiteText.Parse(SiteText.With(1));
        live.Plant = new(file.Site.Plant, new LoadTable(Start.Start, 3600, Flat(200, 48), Flat(50, 48), outdoorC: Flat(20, 48)), Start.Start, faults: faults);
        live.simulated = await SimulatedSite.StartAsync(
            file.Devices.With(device => device with { Endpoint = device.Endpoint with { Port = 0 } }), live.Plant, live.clock.Inner);

        var text = SiteText.With(live.simulated.Devices.GridMeter.Endpoint.Port, "sce-tou8-a-2012")
            .Replace("password_env: DERCAM_TURBINE_PASSWORD", $"password_file: '{live.scratch.Write("password", Child.Password)}'");
        file = SiteFile.Read(live.scratch.Write("site.yaml", vary?.Invoke(text) ?? text));
        var setup = new ServiceSetup(file, file.RequireDevices(), live.clock, Speed) { Reread = () => SiteFile.Read(live.SitePath) };
        var log = Serilog.Core.Logger.None;
        (live.Historian, live.Board) = (new(live.scratch["data"], isSimulated: true), new(new(() => setup.Now, log)));
        live.watcher = new(setup, live.Board.Alarms, log);
        live.loop = new(setup, live.Historian, live.watcher, live.Board, () => live.Fed++, log);
        await live.watcher.StartAsync(Cancel);
        await live.loop.StartAsync(Cancel);
        return live;
    }

    public void SetClock(Duration by) => clock.Offset += by.ToTimeSpan();

    public Task UntilAsync(Func<Snapshot, bool> wanted) => Wait.UntilAsync(
        () => Board.Latest is { } latest && wanted(latest),
        () => $"{loop.ExecuteTask.Exception}{string.Join('\n', Board.Alarms.Active)}\n{StatusDocuments.Telemetry(Board.Latest, Board.Cycles)}");

    public Task AlarmAsync(string id, bool isActive = true) => UntilAsync(_ => Board.Alarms.Active.Any(alarm => alarm.Id == id) == isActive);

    public Task RunningAsync(bool isRunning = true) =>
        UntilAsync(latest => latest.Readings.Units[0] is { Phase: not UnitPhase.Unknown } unit && unit.Phase == UnitPhase.Running == isRunning);

    public async ValueTask DisposeAsync()
    {
        await loop.StopAsync(default);
        await watcher.StopAsync(default);
        loop.Dispose();
        watcher.Dispose();
        await simulated.DisposeAsync();
        Historian.Dispose();
        scratch.Dispose();
    }

    private sealed class SettableClock(TimeProvider inner) : TimeProvider
    {
        public TimeProvider Inner => inner;

        public TimeSpan Offset { get; set; }

        public override DateTimeOffset GetUtcNow() => inner.GetUtcNow() + Offset;
    }
}
