using System.Collections.Immutable;
using DerCam.Core;
using DerCam.Core.Billing;
using DerCam.Core.Loads;
using DerCam.Core.Time;
using DerCam.Dispatch.Control;
using DerCam.Dispatch.Milp;
using DerCam.Dispatch.Peaks;
using DerCam.Dispatch.Rules;
using DerCam.Dispatch.Shortcut;
using DerCam.Forecasting;

namespace DerCam.Dispatch.Plans;

/// <summary>All that the planner may know. Being immutable, it can be worked on beside the control cycle.</summary>
/// <param name="Load">As it is at <paramref name="Now"/>.</param>
public sealed record DispatchRequest(Instant Now, Load Load, Books Books, ImmutableArray<UnitState> Units);

/// <summary>A plan that passed the check, or why there is none.</summary>
public sealed record PlanOutcome(Plan? Plan, string? Failure = null);

/// <summary>Forecasts, sets the peak targets, solves the next 24 hours and checks the result. For one thread at a time.</summary>
public sealed class Planner
{
    private const int Horizon = QuarterHour.PerDay;

    private readonly Site site;
    private readonly Func<DispatchProblem, Schedule?> solve;

    public Planner(Site site, ControlSettings settings)
    {
        var shortcut = new ShortcutSolver();
        (this.site, solve) = (site, problem => shortcut.Solve(problem) ?? MilpSolver.Solve(problem, settings.SolverTimeLimit));
    }

    internal Planner(Site site, Func<DispatchProblem, Schedule?> solve) => (this.site, this.solve) = (site, solve);

    public PlanOutcome Plan(DispatchRequest request)
    {
        try
        {
            var problem = Problem(request);
            if (solve(problem) is not { } schedule)
            {
                return new(null, "the solver found no plan in time");
            }

            double[] highKw = [.. problem.Steps.Select(step => Math.Max(step.ElectricKw, request.Books.Thresholds.HighestLoadKw))];
            return PlanCheck.Fault(problem, schedule) is { } fault
                ? new(null, $"the plan was rejected, because {fault}")
                : new(new(request.Now, PlanReader.Steps(problem, schedule, highKw), request.Books.Thresholds.Targets));
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // Whatever went wrong, a missing native library included, the plant still has its rules.
            return new(null, $"the planner failed ({error.GetType().Name}: {error.Message})");
        }
    }

    private DispatchProblem Problem(DispatchRequest request)
    {
        var (account, books, first) = (site.Account, request.Books, QuarterHour.Containing(request.Now));
        var electricKw = RecentWeeks.Forecast(books.History.ElectricKw, first, Horizon, request.Load.ElectricKw)!;
        var heatKw = RecentWeeks.Forecast(books.History.HeatKw, first, Horizon, request.Load.HeatKw) ?? new double[Horizon];
        var gasPerKwh = account.Gas.BlockAfter(books.Ledger.GasKwh).PricePerKwh;
        DispatchStep[] steps =
            [.. first.Until(first + Horizon).Select((interval, t) => new DispatchStep(interval, account.RateAt(interval), electricKw[t], heatKw[t], gasPerKwh))];

        var limits = PeakLimits.Of(account.Electricity, books.Ledger, books.Thresholds.Targets).All;
        if (!books.Ledger.Period.Contains(steps[^1].Interval))
        {
            var next = Ledger.Open(account, account.PeriodOf(steps[^1].Interval));
            limits = [.. limits, .. PeakLimits.Of(account.Electricity, next, Thresholds.For(site, books.History.ElectricKw, next.Period).Targets).All];
        }

        ShiftOnce(steps, limits);
        return new(site.Plant.Boiler, steps, Fleet.Of(site.Plant, request.Units, steps, request.Now), limits);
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
}
