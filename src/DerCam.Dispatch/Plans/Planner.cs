using System.Collections.Immutable;
using DerCam.Core;
using DerCam.Core.Loads;
using DerCam.Dispatch.Control;
using DerCam.Dispatch.Milp;
using DerCam.Dispatch.Shortcut;

namespace DerCam.Dispatch.Plans;

/// <summary>All that the planner may know. Being immutable, it can be worked on beside the control cycle.</summary>
/// <param name="Load">As it is at <paramref name="Now"/>.</param>
public sealed record DispatchRequest(Instant Now, Load Load, Books Books, ImmutableArray<UnitState> Units)
{
    public ImportCap? Cap { get; init; }
}

/// <summary>A plan that passed the check, or why there is none.</summary>
public sealed record PlanOutcome(Plan? Plan, string? Failure = null);

/// <summary>Forecasts, sets the peak targets, solves the next 24 hours and checks the result. For one thread at a time.</summary>
public sealed class Planner
{
    private readonly Foresight foresight;
    private readonly Func<DispatchProblem, Schedule?> solve;

    public Planner(Site site, ControlSettings settings)
        : this(site, settings, MilpSolver.Solve)
    {
    }

    /// <param name="scip">Solves, within a time limit, what the shortcut cannot.</param>
    internal Planner(Site site, ControlSettings settings, Func<DispatchProblem, Duration, Schedule?> scip)
    {
        var shortcut = new ShortcutSolver();
        (foresight, solve) = (new(site), problem => shortcut.Solve(problem) ?? scip(problem, settings.SolverTimeLimit));
    }

    internal Planner(Site site, Func<DispatchProblem, Schedule?> solve) => (foresight, this.solve) = (new(site), solve);

    public PlanOutcome Plan(DispatchRequest request)
    {
        try
        {
            var (problem, electricKw, targets) = foresight.Of(request);
            if (solve(problem) is not { } schedule)
            {
                return new(null, "the solver found no plan in time");
            }

            return PlanCheck.Fault(problem, schedule) is { } fault
                ? new(null, $"the plan was rejected, because {fault}")
                : new(new(request.Now, PlanReader.Steps(problem, schedule, electricKw), targets));
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // Whatever went wrong, a missing native library included, the plant still has its rules.
            return new(null, $"the planner failed ({error.GetType().Name}: {error.Message})");
        }
    }
}
