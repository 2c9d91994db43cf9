using DerCam.Core.Time;
using DerCam.Dispatch.Milp;
using DerCam.Dispatch.Rules;
using DerCam.Forecasting;

namespace DerCam.Dispatch.Peaks;

/// <summary>
/// Prices having units already running when a step begins. The guard can start one when the load turns out high, but it
/// then misses part of the interval, and at the month's peak that part is paid for.
/// </summary>
internal static class Readiness
{
    /// <summary>Only the coming step's choice is acted on; the few after it show how long a start would go on paying.</summary>
    private const int StepsAhead = 4;

    /// <summary>A sample of past errors has thinner tails than the future, and one step's choice also serves those after it.</summary>
    private const double Caution = 1.5;

    /// <summary>A unit that starts ahead runs for this share of a step longer than one that the guard starts as late as is safe.</summary>
    private const double EarlyShare = 0.3;

    /// <param name="costOfRise">From a limit and an import, what passing the one by the other costs.</param>
    public static DispatchProblem AddTo(DispatchProblem problem, IReadOnlyList<Estimate> electricKw, Func<PeakLimit, double, double> costOfRise)
    {
        // Fleets are made ready in turn, each counting on those before it and on late starts of those after it.
        var fleets = problem.Fleets.ToArray();
        var lateKw = fleets.Sum(fleet => fleet.Available * fleet.Generator.RatedKw * (1 - Missed(fleet)));
        var calledKw = 0.0;
        foreach (var group in MeritOrder.Of([.. fleets.Select(fleet => fleet.Generator)]))
        {
            var (fleet, reserves) = (fleets[group], new Reserve[Math.Min(1 + StepsAhead, problem.Steps.Length)]);
            reserves[0] = Reserve.None;
            for (var t = 1; t < reserves.Length; t++)
            {
                reserves[t] = At(problem, fleet, t, electricKw[t], calledKw, lateKw, costOfRise);
            }

            fleets[group] = fleet with { Reserves = reserves };
            calledKw += fleet.Available * fleet.Generator.RatedKw;
            lateKw += fleet.Available * fleet.Generator.RatedKw * Missed(fleet);
        }

        return problem with { Fleets = fleets };
    }

    private static double Missed(Fleet fleet) => Math.Min(1, fleet.Generator.StartTime / QuarterHour.Length);

    /// <param name="calledKw">The capacity that is called on before this fleet.</param>
    /// <param name="lateKw">What the plant can make of the step if none of this fleet is running when it begins.</param>
    private static Reserve At(
        DispatchProblem problem, Fleet fleet, int t, Estimate load, double calledKw, double lateKw, Func<PeakLimit, double, double> costOfRise)
    {
        var (step, generator) = (problem.Steps[t], fleet.Generator);
        PeakLimit[] limits = [.. problem.Limits.Where(limit => step.IsUnder(limit))];
        var errors = load.Errors;
        if (limits.Min(limit => (double?)limit.PaidForKw) is not { } capKw || errors.IsEmpty || load.Expected + errors[^1] <= capKw + calledKw)
        {
            return Reserve.None;
        }

        // For each count of ready units: the expected cost of the peak, and the chance that the next unit is called on.
        var (risks, chances) = (new double[fleet.Available + 1], new double[fleet.Available + 1]);
        for (var i = errors.Length - 1; i >= 0 && load.Expected + errors[i] is var kw && kw > capKw; i--)
        {
            for (var units = 0; units <= fleet.Available; units++)
            {
                var importKw = kw - lateKw - (units * generator.RatedKw * Missed(fleet));
                for (var limit = 0; importKw > capKw && limit < limits.Length; limit++)
                {
                    risks[units] += costOfRise(limits[limit], importKw) / errors.Length;
                }

                chances[units] += kw > capKw + calledKw + (units * generator.RatedKw) ? 1.0 / errors.Length : 0;
            }
        }

        var margins = new Margins(generator, problem.Boiler, step.Prices, step.HeatKw);
        var (worth, firm) = (new double[fleet.Available], 0);
        for (var unit = 0; unit < worth.Length; unit++)
        {
            var idling = Math.Max(0, margins.CostPerHour((unit + 1) * generator.MinKw) - margins.CostPerHour(unit * generator.MinKw)) * QuarterHour.Hours;
            var saved = Caution * (risks[unit] - risks[unit + 1]);
            firm += firm == unit && saved > ((1 - chances[unit]) * (fleet.StartCost + idling)) + (EarlyShare * idling) ? 1 : 0;

            // A unit that is kept on also spares a start, and its fuel is no waste, as often as it would be called on.
            var spared = t == 1 ? Caution * chances[unit] * (fleet.StartCost + idling) : 0;
            worth[unit] = Math.Min(saved + spared, unit > 0 ? worth[unit - 1] : double.MaxValue);
        }

        return new(worth, firm);
    }
}
