using System.Collections.Immutable;
using System.Runtime.InteropServices;
using DerCam.Core.Loads;
using DerCam.Core.Operation;
using DerCam.Core.Time;

namespace DerCam.Simulators.Plant;

/// <summary>A building with its turbines, boiler and meters. It keeps its own exact books, apart from the controller's.</summary>
/// <remarks>In a gap of the building's data the meters give no reading, and the interval is not billed.</remarks>
public sealed class VirtualPlant(
    Core.Equipment.Plant plant, ILoadSource building, Instant start, double importKwh = 0, IReadOnlyList<ScriptedFault>? faults = null)
{
    private const double SecondsPerHour = 3600;

    private readonly double[] unitKw = new double[plant.Units.Length];
    private readonly Refusal?[] refusals = new Refusal?[plant.Units.Length];
    private readonly FaultTimeline timeline = new(faults ?? []);
    private (double? Kw, double? Kwh)? frozen;
    private Totals totals;

    public ImmutableArray<VirtualTurbine> Turbines { get; } = [.. plant.Units.Select(unit => new VirtualTurbine(unit.Generator))];

    public Instant Now { get; private set; } = start;

    /// <summary>Raised with the truth about each quarter hour as it ends.</summary>
    public event Action<IntervalRecord>? IntervalEnded;

    public void AdvanceTo(Instant time)
    {
        while (Now < time)
        {
            FollowScript();
            var interval = QuarterHour.Containing(Now);
            var until = Instant.Min(Instant.Min(time, interval.End), Instant.Min(building.NextChange(Now), timeline.NextChange));
            foreach (var turbine in Turbines)
            {
                until = turbine.IsStarted && turbine.LoadsAt > Now ? Instant.Min(until, turbine.LoadsAt) : until;
            }

            Run((until - Now).TotalSeconds);
            Now = until;
            if (Now == interval.End)
            {
                IntervalEnded?.Invoke(totals.Close(interval));
                totals = default;
            }
        }
    }

    /// <summary>What the devices say, which under a scripted fault is not the truth.</summary>
    public Readings Read()
    {
        FollowScript();
        var load = building.At(Now);
        var units = new UnitReading[Turbines.Length];
        for (var unit = 0; unit < units.Length; unit++)
        {
            units[unit] = Has(FaultKind.Lost, unit) ? new(UnitPhase.Unknown, Lost)
                : Turbines[unit].Read(Now) with { Remote = !Has(FaultKind.LocalControl, unit), Refusal = refusals[unit] };
        }

        const string Grid = ScriptedFault.GridMeter;
        var (gridKw, counterKwh) = frozen ?? TrueMeter(load);
        gridKw *= (Has(FaultKind.Implausible, Grid) ? 1000 : 1) * (Has(FaultKind.Reversed, Grid) ? -1 : 1);
        Reading From(string device, double? value) => Has(FaultKind.Lost, device) ? Lost : Reading.Of(value, Now);
        return new(
            From(Grid, gridKw),
            From(Grid, Has(FaultKind.CounterZero, Grid) ? 0 : counterKwh),
            From(ScriptedFault.HeatMeter, load.HeatKw),
            From(ScriptedFault.Thermometer, load.OutdoorC),
            ImmutableCollectionsMarshal.AsImmutableArray(units));
    }

    public bool Has(FaultKind kind, string device) => timeline.Has(kind, device);

    public bool Has(FaultKind kind, int unit) => timeline.Has(kind, plant.Units[unit].Name);

    /// <summary>Whether a command would reach the unit and be carried out.</summary>
    public bool Obeys(int unit) =>
        !(Has(FaultKind.Lost, unit) || Has(FaultKind.RefusedWrite, unit) || Has(FaultKind.LapsedLogin, unit)
            || Has(FaultKind.LocalControl, unit) || Has(FaultKind.Trip, unit));

    public void Command(int unit, UnitCommand command)
    {
        refusals[unit] = null;
        if (!Obeys(unit))
        {
            // A driver would see that what it wrote does not show.
            var differs = command.Run != Turbines[unit].IsStarted || (command.Run && command.SetpointKw != Turbines[unit].DemandKw);
            refusals[unit] = differs ? new("did not take a command", IsLogin: Has(FaultKind.LapsedLogin, unit)) : null;
            return;
        }

        Turbines[unit].DemandKw = command.SetpointKw;
        if (command.Run != Turbines[unit].IsStarted)
        {
            Turbines[unit].Switch(command.Run, Now);
            totals.Plant += command.Run ? new PlantUse(1, StartCost: plant.Units[unit].Generator.StartCost) : default;
        }
    }

    /// <summary>Sets a turbine going as if it had been started earlier.</summary>
    public void Resume(int unit, Instant startedAt, double demandKw)
    {
        Turbines[unit].Switch(true, startedAt);
        Turbines[unit].DemandKw = demandKw;
    }

    private static Reading Lost => default(Reading).Failed(Quality.Lost);

    private (double? Kw, double? Kwh) TrueMeter(Load load)
    {
        var gridKw = load.ElectricKw;
        foreach (var turbine in Turbines)
        {
            gridKw -= turbine.OutputKw(Now);
        }

        return (gridKw, gridKw is null ? null : importKwh);
    }

    private void FollowScript()
    {
        if (Now < timeline.NextChange)
        {
            return;
        }

        timeline.MoveTo(Now);
        frozen = Has(FaultKind.Frozen, ScriptedFault.GridMeter) ? frozen ?? TrueMeter(building.At(Now)) : null;
        foreach (var (unit, turbine) in Turbines.Index())
        {
            turbine.SetTripped(Has(FaultKind.Trip, unit), Now);
        }
    }

    private void Run(double seconds)
    {
        var (load, hours, generatorKw) = (building.At(Now), seconds / SecondsPerHour, 0.0);
        for (var unit = 0; unit < unitKw.Length; unit++)
        {
            generatorKw += unitKw[unit] = Turbines[unit].OutputKw(Now);
            totals.Plant += unitKw[unit] > 0 ? new PlantUse(0, hours, unitKw[unit] * hours * plant.Units[unit].Generator.OmPerKwh) : default;
        }

        totals.Load = totals.Load.Add(load, seconds);
        totals.GeneratorKw = totals.GeneratorKw.Add(generatorKw, seconds);
        if (load.ElectricKw - generatorKw is { } gridKw)
        {
            totals.ImportKw = totals.ImportKw.Add(Math.Max(0, gridKw), seconds);
            totals.ExportKw = totals.ExportKw.Add(Math.Max(0, -gridKw), seconds);
            totals.GasKw = totals.GasKw.Add(plant.GasKw(unitKw, load.HeatKw), seconds);
            importKwh += Math.Max(0, gridKw) * hours;
        }
    }

    private struct Totals
    {
        public LoadMean Load;
        public Mean ImportKw;
        public Mean ExportKw;
        public Mean GeneratorKw;
        public Mean GasKw;
        public PlantUse Plant;

        public readonly IntervalRecord Close(QuarterHour interval) => new(interval, Load.OfQuarterHour)
        {
            GridKw = ImportKw.OfQuarterHour,
            GeneratorKw = GeneratorKw.OfQuarterHour,
            ExportKwh = ExportKw.OfQuarterHour * QuarterHour.Hours,
            GasKwh = GasKw.OfQuarterHour * QuarterHour.Hours,
            Plant = Plant,
        };
    }
}
