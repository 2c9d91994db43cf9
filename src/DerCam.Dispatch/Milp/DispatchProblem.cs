using DerCam.Core.Equipment;
using DerCam.Core.Tariffs;
using DerCam.Core.Time;
using DerCam.Dispatch.Peaks;
using DerCam.Dispatch.Rules;

namespace DerCam.Dispatch.Milp;

/// <param name="FloorKw">The import that generation must leave: nothing, except in a step that shifts demand.</param>
internal readonly record struct DispatchStep(
    QuarterHour Interval, RatePeriod Rate, double ElectricKw, double HeatKw, double GasPerKwh, double FloorKw = 0)
{
    public Prices Prices => new(Rate.PricePerKwh, GasPerKwh);

    /// <summary>The most that may be generated.</summary>
    public double RoomKw => Math.Max(0, ElectricKw - FloorKw);

    public bool IsUnder(PeakLimit limit) => limit.Window.Covers(Rate) && limit.Period.Contains(Interval);
}

/// <summary>Everything that one plan is chosen from. A horizon that crosses a billing day has both periods' limits.</summary>
internal sealed record DispatchProblem(Boiler Boiler, DispatchStep[] Steps, IReadOnlyList<Fleet> Fleets, IReadOnlyList<PeakLimit> Limits);

/// <summary>For each fleet and step, the units that are on and their mean output together.</summary>
internal sealed record Schedule(int[][] Units, double[][] OutputKw)
{
    /// <summary>Energy, gas at its marginal price, O&amp;M, starts, and the demand charges' excess, less the worth of reserves.</summary>
    public double Cost(DispatchProblem problem)
    {
        var cost = 0.0;
        var excessKw = new double[problem.Limits.Count];
        for (var t = 0; t < problem.Steps.Length; t++)
        {
            var step = problem.Steps[t];
            var (importKw, heatKw) = (step.ElectricKw, step.HeatKw);
            for (var group = 0; group < Units.Length; group++)
            {
                var (fleet, kw) = (problem.Fleets[group], OutputKw[group][t]);
                cost += kw * fleet.Generator.CostPerKwh(step.GasPerKwh) * QuarterHour.Hours;
                cost += (Starts(problem, group, t) * fleet.StartCost) - fleet.ReserveAt(t).Of(Units[group][t]);
                (importKw, heatKw) = (importKw - kw, heatKw - (kw * fleet.Generator.HeatPerKw));
            }

            cost += ((importKw * step.Rate.PricePerKwh) + (problem.Boiler.GasKw(Math.Max(0, heatKw)) * step.GasPerKwh)) * QuarterHour.Hours;
            for (var limit = 0; limit < excessKw.Length; limit++)
            {
                if (step.IsUnder(problem.Limits[limit]))
                {
                    excessKw[limit] = Math.Max(excessKw[limit], importKw - problem.Limits[limit].PaidForKw);
                }
            }
        }

        return cost + problem.Limits.Select((limit, index) => limit.Window.PricePerKw * excessKw[index]).Sum();
    }

    public int Starts(DispatchProblem problem, int group, int step) => Math.Max(0, Change(problem, group, step));

    public int Stops(DispatchProblem problem, int group, int step) => Math.Max(0, -Change(problem, group, step));

    private int Change(DispatchProblem problem, int group, int step) =>
        Units[group][step] - (step == 0 ? problem.Fleets[group].OnNow : Units[group][step - 1]);
}
