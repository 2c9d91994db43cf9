using System.Collections.Immutable;
using DerCam.Core.Operation;
using DerCam.Dispatch.Milp;
using DerCam.Dispatch.Rules;
using DerCam.Forecasting;

namespace DerCam.Dispatch.Plans;

/// <summary>Reads a schedule as an operator would: for each step, which of the report's rules explains it.</summary>
internal static class PlanReader
{
    private const double ToleranceKw = 0.01;

    public static ImmutableArray<PlanStep> Steps(DispatchProblem problem, Schedule schedule, IReadOnlyList<Estimate> electricKw)
    {
        var steps = new PlanStep[problem.Steps.Length];
        for (var t = 0; t < steps.Length; t++)
        {
            steps[t] = Step(problem, schedule, t, electricKw[t]);
        }

        // A unit that pays for nothing in its step is serving out a minimum run, or waiting for its next use.
        for (var t = 0; t < steps.Length; t++)
        {
            if (steps[t].Rule == Rule.Idle && steps[t].Units > 0)
            {
                var next = steps.Skip(t).TakeWhile(step => step.Units > 0).FirstOrDefault(step => step.Rule != Rule.Idle);
                steps[t] = steps[t] with { Rule = next?.Rule ?? (t > 0 ? steps[t - 1].Rule : Rule.Idle) };
            }
        }

        return [.. steps];
    }

    private static PlanStep Step(DispatchProblem problem, Schedule schedule, int t, Estimate load)
    {
        var step = problem.Steps[t];
        double? targetKw = null;
        for (var index = 0; index < problem.Limits.Count; index++)
        {
            var limit = problem.Limits[index];
            targetKw = step.IsUnder(limit) && !(targetKw < limit.PaidForKw) ? limit.PaidForKw : targetKw;
        }

        var (roomKw, heatKw, excessKw) = (step.RoomKw, step.HeatKw, step.ElectricKw - (targetKw ?? step.ElectricKw));
        var rule = step.FloorKw > 0 ? Rule.DemandShifting : Rule.Idle;
        var groups = ImmutableArray.CreateBuilder<GroupStep>(problem.Fleets.Count);
        for (var group = 0; group < problem.Fleets.Count; group++)
        {
            var (fleet, units, outputKw) = (problem.Fleets[group], schedule.Units[group][t], schedule.OutputKw[group][t]);
            var margins = new Margins(fleet.Generator, problem.Boiler, step.Prices, heatKw);
            var paying = margins.BestUnits(units, roomKw);
            var forDemandKw = excessKw > 0 ? Math.Max(excessKw, Math.Ceiling(excessKw / fleet.Generator.RatedKw) * fleet.Generator.MinKw) : 0;
            var reason =
                paying > 0 && margins.BestOutputKw(paying, roomKw) > forDemandKw + ToleranceKw ? margins.Rule
                : units > 0 && (excessKw > 0 || fleet.ReserveAt(t).Of(units) > 0) ? Rule.DemandReduction
                : Rule.Idle;

            // The guard cannot call on a slow starter in time, so all that is planned of it is firm.
            var firm = fleet.Generator.StartTime * 2 > Core.Time.QuarterHour.Length ? units : Math.Max(paying, Math.Min(units, fleet.ReserveAt(t).Firm));
            groups.Add(new(units, outputKw, firm, Math.Min(margins.WantedKw, units * fleet.Generator.RatedKw)));
            rule = reason > rule ? reason : rule;
            (roomKw, excessKw, heatKw) = (roomKw - outputKw, excessKw - outputKw, Math.Max(0, heatKw - (outputKw * fleet.Generator.HeatPerKw)));
        }

        return new(step.Interval, load, step.HeatKw, step.Prices, targetKw, rule, groups.MoveToImmutable());
    }
}
