using DerCam.Core.Operation;
using DerCam.Core.Time;
using DerCam.Dispatch.Control;
using DerCam.Dispatch.Plans;
using DerCam.Files.Reports;

namespace DerCam.Service.Status;

/// <summary>The JSON that MQTT and HTTP serve. Scripts rely on these names: add, but never rename.</summary>
internal sealed class StatusDocuments(ServiceSetup setup)
{
    private readonly Core.Site site = setup.File.Site;

    public string Telemetry(Snapshot snapshot)
    {
        var (now, state, readings, _) = snapshot;
        var oldest = now - setup.Control.MaxAge;
        var seen = Observation.Of(site.Plant, readings, oldest);
        object Health(Reading reading) => new { reading.Quality, AgeS = (reading.Age(now)?.TotalSeconds).Round(1) };

        return Json.Compact(new
        {
            Timestamp = Time(now),
            setup.Control.Mode,
            ElectricKw = seen.Load.ElectricKw.Round(),
            GridKw = seen.GridKw.Round(),
            GeneratorKw = seen.GeneratorKw.Round(),
            HeatKw = seen.Load.HeatKw.Round(),
            OutdoorC = seen.Load.OutdoorC.Round(1),
            Rule = state.Rule.Name(),
            TargetKw = state.TargetKw.Round(),
            IntervalGridKw = state.Running.ImportKw.Value.Round(),
            PeaksKw = ByWindow(state.Books.Ledger.PeaksKw),
            GasKwh = state.Books.Ledger.GasKwh.Round(),
            Units = site.Plant.Units.Select((unit, index) => new
            {
                unit.Name,
                State = readings.Units[index].PowerKw.Since(oldest) is null ? UnitPhase.Unknown : readings.Units[index].Phase,
                PowerKw = readings.Units[index].PowerKw.Since(oldest).Round(),
                SetpointKw = setup.Control.Mode == ControlMode.Control && state.Units[index].On ? state.Units[index].SetpointKw.Round() : (double?)null,
                state.Units[index].Available,
                readings.Units[index].Fault,
                Reading = Health(readings.Units[index].PowerKw),
            }),
            Readings = new { GridKw = Health(readings.GridKw), HeatKw = Health(readings.HeatKw), OutdoorC = Health(readings.OutdoorC) },
        });
    }

    /// <summary>While the rules decide there is no plan, and the document says so, lest a retained one be taken as current.</summary>
    public string Plan(Plan? plan) => Json.Compact(new
    {
        Timestamp = plan is null ? null : Time(plan.MadeAt),
        PeakTargetsKw = plan is null ? null : ByWindow(plan.Targets.Kw),
        Steps = (plan?.Steps ?? []).Select(step => new
        {
            Timestamp = Time(step.Interval.Start),
            ElectricKw = step.ElectricKw.Round(1),
            HeatKw = step.HeatKw.Round(1),
            GridKw = step.GridKw.Round(1),
            GeneratorKw = step.GeneratorKw.Round(1),
            step.Units,
            TargetKw = step.TargetKw.Round(1),
            PricePerKwh = step.Prices.GridPerKwh,
            Rule = step.Rule.Name(),
        }),
    });

    public string Alarms(Snapshot snapshot)
    {
        var state = snapshot.State;
        (string Id, string? Message)[] alarms =
        [
            ("grid_meter_lost", state.MeterLost ? "The grid meter is lost, so no unit may run." : null),
            ("rules_took_over", state.PlanFailure is { } failure ? $"The rules decide, because {failure}." : null),
            ("storage_failed", snapshot.StorageFailure is { } reason ? $"The database cannot be written: {reason}" : null),
            .. site.Plant.Units.Select((unit, index) =>
                ($"unit_unavailable/{unit.Name}", state.Units[index].Available ? null : $"{unit.Name} is not available.")),
        ];
        return Json.Compact(alarms.Where(alarm => alarm.Message is not null).Select(alarm => new { alarm.Id, alarm.Message }));
    }

    private string Time(Instant instant) => Timestamps.Format(instant, site.Zone);

    private Dictionary<string, double> ByWindow(IEnumerable<double> kw) =>
        site.Account.Electricity.Windows.Zip(kw).DistinctBy(pair => pair.First.Name).ToDictionary(pair => pair.First.Name, pair => pair.Second.Round());
}
