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
        var (oldest, seen) = (snapshot.Oldest, snapshot.Seen);
        var recoverableKw =
            site.Plant.Units.Select((unit, index) => Math.Max(0, readings.Units[index].PowerKw.LastValue ?? 0) * unit.Generator.HeatPerKw).Sum();
        var recoveredKw = seen is { GeneratorKw: not null, Load.HeatKw: { } heatKw } ? Math.Min(heatKw, recoverableKw) : (double?)null;
        string? Time(Instant? instant) => instant is { } known ? Timestamps.Format(known, site.Zone) : null;
        object Health(Reading reading) => new { reading.Quality, AgeS = (reading.Age(now)?.TotalSeconds).Round(1) };

        return Json.Compact(new
        {
            Timestamp = Timestamps.Format(now, site.Zone),
            Site = site.Name,
            setup.Control.Mode,
            state.Overrides.MonitorBy,
            Why = Purpose.Of(site, state, setup.Control.Mode, now),
            ElectricKw = seen.Load.ElectricKw.Round(),
            GridKw = seen.GridKw.Round(),
            GeneratorKw = seen.GeneratorKw.Round(),
            HeatKw = seen.Load.HeatKw.Round(),
            RecoveredHeatKw = recoveredKw.Round(),
            BoilerHeatKw = (seen.Load.HeatKw - recoveredKw).Round(),
            OutdoorC = seen.Load.OutdoorC.Round(1),
            Rule = state.Rule.Name(),
            TargetKw = state.TargetKw.Round(),
            IntervalGridKw = state.Running.ImportKw.Value.Round(),
            ImportCap = state.Overrides.CapAfter(now) is { } cap ? new { ImportKw = cap.Kw, From = Time(cap.From), Until = Time(cap.Until), cap.By } : null,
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
                Forced = state.Overrides.Of(unit.Name, now) is { } order
                    ? new { State = order.Force, order.SetpointKw, Until = Time(order.Until), order.By } : null,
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
            Period = site.Account.RateAt(step.Interval).Name,
            PricePerKwh = step.Prices.GridPerKwh,
            Rule = step.Rule.Name(),
        }),
    });

    public static string Alarms(Core.Site site, AlarmBoard alarms) =>
        Json.Compact(alarms.Active.Select(alarm => new { alarm.Id, alarm.Message, Since = Timestamps.Format(alarm.Since, site.Zone), alarm.AcknowledgedBy }));

    public static object Interval(Core.Site site, IntervalRecord record) => new
    {
        Timestamp = Timestamps.Format(record.Interval.Start, site.Zone),
        ElectricKw = record.Load.ElectricKw.Round(),
        HeatKw = record.Load.HeatKw.Round(),
        GridKw = record.GridKw.Round(),
        EstimatedKw = record.EstimatedKw.Round(),
        GeneratorKw = record.GeneratorKw.Round(),
        ExportKwh = record.ExportKwh.Round(3),
        GasKwh = record.GasKwh.Round(),
        TargetKw = record.TargetKw.Round(),
        record.Plant.Starts,
        Rule = record.Rule.Name(),
        Period = site.Account.RateAt(record.Interval).Name,
        site.Account.RateAt(record.Interval).PricePerKwh,
    };

    private static Dictionary<string, double> ByWindow(Core.Site site, IEnumerable<double> kw) =>
        site.Account.Electricity.Windows.Zip(kw).DistinctBy(pair => pair.First.Name).ToDictionary(pair => pair.First.Name, pair => pair.Second.Round());
}
