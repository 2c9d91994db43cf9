namespace DerCam.Dispatch.Milp;

/// <summary>Checks a schedule against the plant's limits without the solver's help, so that a solver's fault cannot reach a turbine.</summary>
internal static class PlanCheck
{
    private const double ToleranceKw = 0.01;

    /// <returns>The first limit that is broken, or null.</returns>
    public static string? Fault(DispatchProblem problem, Schedule schedule)
    {
        for (var t = 0; t < problem.Steps.Length; t++)
        {
            double outputKw = 0, leastKw = 0;
            for (var group = 0; group < problem.Fleets.Count; group++)
            {
                var generator = problem.Fleets[group].Generator;
                if (Fault(problem, schedule, group, t) is { } fault)
                {
                    return $"{generator.Name} {fault} at {problem.Steps[t].Interval}";
                }

                outputKw += schedule.OutputKw[group][t];
                leastKw += schedule.Units[group][t] * generator.MinKw;
            }

            if (Math.Max(outputKw, leastKw) > problem.Steps[t].RoomKw + ToleranceKw)
            {
                return $"the plant would export at {problem.Steps[t].Interval}";
            }
        }

        return null;
    }

    private static string? Fault(DispatchProblem problem, Schedule schedule, int group, int t)
    {
        var (fleet, units, kw) = (problem.Fleets[group], schedule.Units[group][t], schedule.OutputKw[group][t]);
        var (mustRun, mustRest) = (fleet.Steps[t].HeldOn, fleet.Steps[t].HeldOff);
        for (var past = Math.Max(0, t + 1 - fleet.MinRunSteps); past <= t; past++)
        {
            mustRun += schedule.Starts(problem, group, past);
        }

        for (var past = Math.Max(0, t + 1 - fleet.MinOffSteps); past <= t; past++)
        {
            mustRest += schedule.Stops(problem, group, past);
        }

        var starts = schedule.Starts(problem, group, t);
        var producing = fleet.Producing(t, units, starts);
        return units > fleet.Available ? "has more units on than are available"
            : units < mustRun ? "stops inside its minimum run"
            : fleet.Available - units < mustRest ? "starts inside its minimum rest"
            : starts > 0 && fleet.Steps[t].StartYield == 0 ? "runs sooner than it can start"
            : !(kw >= (producing * fleet.Generator.MinKw) - ToleranceKw) ? "is below its minimum load"
            : kw > (producing * fleet.Generator.RatedKw) + ToleranceKw ? "is above its rating"
            : null;
    }
}
