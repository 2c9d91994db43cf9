using DerCam.Core.Operation;
using DerCam.Core.Time;
using DerCam.Dispatch.Control;
using DerCam.Dispatch.Plans;
using DerCam.Files.Reports;

namespace DerCam.Service.Status;

/// <summary>The JSON that MQTT and HTTP serve. Scripts rely on these names: add, but never rename.</summary>
internal static class StatusDocuments
{
    public static string Telemetry(Snapshot snapshot, CycleTimes cycles)
    {
        var ((now, setup, state, readings), site) = (snapshot, snapshot.Site);
        var oldest = now - setup.Control.MaxAge;
        var seen = Observation.Of(site.Plant, readings, oldest);
        object Health(Reading reading) => new { reading.Quality, AgeS = (reading.Age(now)?.TotalSeconds).Round(1) };

        return Json.Compact(new
        {
            Timestamp = Timestamps.Format(now, site.Zone),
            setup.Control.Mode,
            ElectricKw = seen.Load.ElectricKw.Round(),
            GridKw = seen.GridKw.Round(),
            GeneratorKw = seen.GeneratorKw.Round(),
            HeatKw = seen.Load.HeatKw.Round(),
            OutdoorC = seen.Load.OutdoorC.Round(1),
            Rule = state.Rule.Name(),
            TargetKw = state.TargetKw.Round(),
            IntervalGridKw = state.Running.ImportKw.Value.Round(),
            PeaksKw = ByWindow(site, state.Books.Ledger.PeaksKw),
            GasKwh = state.Books.Ledger.GasKwh.Round(),
            Units = site.Plant.Units.Select((unit, index) => new
            {
                unit.Name,
                State = readings.Units[index].PowerKw.Since(oldest) is null ? UnitPhase.Unknown : readings.Units[index].Phase,
                PowerKw = readings.Units[index].PowerKw.Since(oldest).Round(),
                SetpointKw = setup.Control.Mode == ControlMode.Control && state.Units[index].On ? state.Units[index].SetpointKw.Round() : (double?)null,
                state.Units[index].Available,
                state.Units[index].Trouble,
                readings.Units[index].Fault,
                Reading = Health(readings.Units[index].PowerKw),
            }),
            CycleP99S = double.IsFinite(cycles.Quantile(0.99)) ? cycles.Quantile(0.99) : (double?)null,
            Readings = new { GridKw = Health(readings.GridKw), HeatKw = Health(readings.HeatKw), OutdoorC = Health(readings.OutdoorC) },
        });
    }

    /// <summary>While the rules decide there is no plan, and the document says so, lest a retained one be taken as current.</summary>
    public static string Plan(Core.Site site, Plan? plan) => Json.Compact(new
    {
        Timestamp = plan is null ? null : Timestamps.Format(plan.MadeAt, site.Zone),
        PeakTargetsKw = plan is null ? null : ByWindow(site, plan.Targets.Kw),
        Steps = (plan?.Steps ?? []).Select(step => new
        {
            Timestamp = Timestamps.Format(step.Interval.Start, site.Zone),
            ElectricKw = step.ElectricKw.Round(1),
            ElectricKwP10 = step.Load.Band.P10.Round(1),
            ElectricKwP90 = step.Load.Band.P90.Round(1),
            HeatKw = step.HeatKw.Round(1),
            GridKw = step.GridKw.Round(1),
            GeneratorKw = step.GeneratorKw.Round(1),
            step.Units,
            TargetKw = step.TargetKw.Round(1),
            PricePerKwh = step.Prices.GridPerKwh,
            Rule = step.Rule.Name(),
        }),
    });

    public static string Alarms(Core.Site site, AlarmBoard alarms) =>
        Json.Compact(alarms.Active.Select(alarm => new { alarm.Id, alarm.Message, Since = Timestamps.Format(alarm.Since, site.Zone) }));

    private static Dictionary<string, double> ByWindow(Core.Site site, IEnumerable<double> kw) =>
        site.Account.Electricity.Windows.Zip(kw).DistinctBy(pair => pair.First.Name).ToDictionary(pair => pair.First.Name, pair => pair.Second.Round());
}
