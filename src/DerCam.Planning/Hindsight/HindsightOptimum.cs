using DerCam.Core;
using DerCam.Core.Billing;
using DerCam.Core.Operation;
using DerCam.Core.Time;
using DerCam.Dispatch.Control;
using DerCam.Dispatch.Milp;
using DerCam.Dispatch.Peaks;
using DerCam.Dispatch.Shortcut;

namespace DerCam.Planning.Hindsight;

/// <summary>
/// The best schedule that we can find for each billing period when all of its loads are known in advance. It works in
/// whole quarter hours and starts every unit ahead, so a controller that stops one within an interval can slightly beat it.
/// </summary>
public sealed class HindsightOptimum(Site site)
{
    private readonly ShortcutSolver shortcut = new();

    /// <param name="records">Consecutive intervals, of which only the load is read.</param>
    public IEnumerable<Bill> Bills(IEnumerable<IntervalRecord> records)
    {
        using var rest = records.GetEnumerator();
        for (var more = rest.MoveNext(); more;)
        {
            var (period, month) = (site.Account.PeriodOf(rest.Current.Interval), new List<IntervalRecord>());
            for (; more && period.Contains(rest.Current.Interval); more = rest.MoveNext())
            {
                month.Add(rest.Current);
            }

            if (month.Exists(record => record.Load.ElectricKw is not null))
            {
                yield return Best(period, month);
            }
        }
    }

    /// <summary>The gas bill is concave, so the best schedule is the best at the price of one of its blocks.</summary>
    private Bill Best(BillingPeriod period, List<IntervalRecord> records)
    {
        var (layout, skipped) = (new PeriodLayout(site.Account, period), records[0].Interval - period.Start);
        var (electricKw, heatKw) = (new double[layout.Rates.Length], new double[layout.Rates.Length]);
        foreach (var (t, record) in records.Index())
        {
            // A gap is not billed and leaves no room to run, just as no load would.
            (electricKw[skipped + t], heatKw[skipped + t]) = record.Load.ElectricKw is { } kw ? (Math.Max(0, kw), record.Load.HeatKw ?? 0) : (0, 0);
        }

        Outlook Rough(IEnumerable<double> gasPerKwh) => Outlook.Of(
            site.Account, Ledger.Open(site.Account, period), layout, new(site.Plant), site.Plant.Units.Length, [(electricKw, heatKw)],
                electricKw.Length, gasPerKwh);
        DispatchProblem At(double gasPerKwh) => Problem(period, [
            .. Enumerable.Range(skipped, records.Count).Select(t => new DispatchStep(period.Start + t, layout.Rates[t], electricKw[t], heatKw[t], gasPerKwh)),
        ]);

        double[] prices = [.. site.Account.Gas.Blocks.Select(block => block.PricePerKwh).Distinct()];
        if (shortcut.CommitmentFor(At(prices[0])) is null)
        {
            // Each try takes seconds, so the cheap model picks the block.
            var rough = Rough(prices);
            return BillOf(records, DayByDay.Schedule(site.Plant, At(rough.GasPerKwh), [.. rough.Targets.Kw]));
        }

        return prices
            .Select(price => new PeakSearch(site.Account.Electricity, shortcut.CommitmentFor(At(price))!).Best([.. Rough([price]).Targets.Kw]))
            .Select(schedule => BillOf(records, schedule))
            .MinBy(bill => bill.Total)!;
    }

    /// <summary>Nothing is paid for yet, and every unit is off, with time to start before the first step.</summary>
    private DispatchProblem Problem(BillingPeriod period, DispatchStep[] steps)
    {
        UnitState[] off = [.. site.Plant.Units.Select(_ => new UnitState(default, Available: true))];
        return new(
            site.Plant.Boiler,
            steps,
            Fleet.Of(site.Plant, off, steps, (steps[0].Interval - QuarterHour.PerDay).Start),
            [.. site.Account.Electricity.Windows.Select(window => new PeakLimit(period, window, 0))]);
    }

    private Bill BillOf(List<IntervalRecord> records, Schedule schedule)
    {
        var plant = site.Plant;
        return Bill.For(site.Account, records.Select((record, t) =>
        {
            double[] unitKw = [.. plant.Units.Select(unit => schedule.OutputKw[unit.Group][t] / unit.Generator.Count)];
            var use = default(PlantUse);
            foreach (var (group, generator) in plant.Generators.Index())
            {
                var (units, outputKw) = (schedule.Units[group], schedule.OutputKw[group][t]);
                var starts = Math.Max(0, units[t] - (t > 0 ? units[t - 1] : 0));
                use += new PlantUse(starts, units[t] * QuarterHour.Hours, outputKw * QuarterHour.Hours * generator.OmPerKwh, starts * generator.StartCost);
            }

            return record.Load.ElectricKw is not { } loadKw ? new(record.Interval, record.Load) : new IntervalRecord(record.Interval, record.Load)
            {
                GridKw = Math.Max(0, loadKw - unitKw.Sum()),
                GasKwh = plant.GasKw(unitKw, record.Load.HeatKw) * QuarterHour.Hours,
                Plant = use,
            };
        }))[0];
    }
}
