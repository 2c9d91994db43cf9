using DerCam.Core;
using DerCam.Core.Billing;
using DerCam.Core.Time;
using DerCam.Dispatch.Milp;
using DerCam.Dispatch.Peaks;
using DerCam.Forecasting;

namespace DerCam.Dispatch.Plans;

/// <summary>What the future is expected to hold, and the dispatch problem that follows from it.</summary>
internal sealed record Prospect(DispatchProblem Problem, IReadOnlyList<Estimate> ElectricKw, PeakTargets Targets);

/// <summary>Turns the past into the next 24 hours' problem: loads, prices, peak targets, and the worth of reserves.</summary>
internal sealed class Foresight(Site site)
{
    private const int Horizon = QuarterHour.PerDay;

    private readonly List<Lookout> lookouts = [];
    private Forecaster forecaster = new(site);
    private QuarterHour latest;

    public Prospect Of(DispatchRequest request)
    {
        var (account, books, first) = (site.Account, request.Books, QuarterHour.Containing(request.Now));
        if (first < latest)
        {
            // The clock was set back, past what has been learnt.
            forecaster = new(site);
            lookouts.Clear();
        }

        latest = first;
        var forecast = forecaster.Forecast(books.History, first, Horizon, request.Load);
        var electricKw = forecast.ElectricKw ?? throw new ArgumentException("A plan needs the electric load.", nameof(request));

        // A horizon that crosses a billing day has both periods' targets, and both gas prices.
        Ledger[] ledgers = books.Ledger.Period.Contains(first + Horizon - 1)
            ? [books.Ledger]
            : [books.Ledger, Ledger.Open(account, account.PeriodOf(first + Horizon - 1))];
        lookouts.RemoveAll(lookout => lookout.Period.End <= first);
        var available = request.Units.Count(unit => unit.Available);
        var outlooks = Array.ConvertAll(ledgers, ledger =>
            LookoutFor(ledger.Period).Look(ledger, available, first, (from, to) => forecaster.Scenarios(forecast, from, to)));
        Outlook OutlookAt(QuarterHour interval) => outlooks[ledgers[0].Period.Contains(interval) ? 0 : ^1];

        var steps = new DispatchStep[Horizon];
        for (var t = 0; t < Horizon; t++)
        {
            // Heat that nobody measures earns no credit.
            var heatKw = forecast.HeatKw?[t].Expected ?? 0;
            steps[t] = new(first + t, account.RateAt(first + t), electricKw[t].Expected, heatKw, OutlookAt(first + t).GasPerKwh);
        }

        PeakLimit[] limits = [.. ledgers.Zip(outlooks).SelectMany(period => PeakLimits.Of(account.Electricity, period.First, period.Second.Targets).All)];
        ShiftOnce(steps, limits);
        var cap = request.Cap?.ToLimit(account.Electricity);
        limits = cap is null ? limits : [.. limits, cap];
        var problem = Readiness.AddTo(
            new(site.Plant.Boiler, steps, Fleet.Of(site.Plant, request.Units, steps, request.Now), limits),
            electricKw,
            (limit, kw) => ReferenceEquals(limit, cap)
                ? limit.Window.PricePerKw * Math.Max(0, kw - limit.PaidForKw)
                : OutlookAt(limit.Period.Start).CostOfRise(limit.Window, limit.PaidForKw, kw));
        return new(problem, electricKw, outlooks[0].Targets);
    }

    /// <summary>Under a standby tariff, leaves the first load that can move the month's peak to a cheaper period to do so.</summary>
    private static void ShiftOnce(DispatchStep[] steps, IReadOnlyList<PeakLimit> limits)
    {
        foreach (var limit in limits.Where(limit => limit.ShiftAboveKw is not null))
        {
            if (Array.FindIndex(steps, step => step.IsUnder(limit) && step.ElectricKw > limit.ShiftAboveKw) is >= 0 and var t)
            {
                steps[t] = steps[t] with { FloorKw = limit.ShiftAboveKw!.Value };
            }
        }
    }

    private Lookout LookoutFor(BillingPeriod period)
    {
        if (lookouts.Find(lookout => lookout.Period == period) is not { } found)
        {
            lookouts.Add(found = new(site, period));
        }

        return found;
    }
}
