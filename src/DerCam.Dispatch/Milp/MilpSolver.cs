using Google.OrTools.LinearSolver;

namespace DerCam.Dispatch.Milp;

/// <summary>Builds the dispatch afresh and solves it with SCIP, which unlike CBC and HiGHS keeps its best plan at a limit.</summary>
internal static class MilpSolver
{
    /// <summary>A plan that is proven to be within this many dollars of the best is good enough.</summary>
    public const double GapDollars = 0.01;

    /// <summary>A limit on work, unlike one on time, ends a hard solve in the same place on every machine.</summary>
    private const int NodeLimit = 500;

    /// <returns>Null if no schedule was found in time.</returns>
    public static Schedule? Solve(DispatchProblem problem, Duration timeLimit)
    {
        using var model = new DispatchModel("SCIP", problem.Steps);
        var generators = Build(model, problem);

        using var parameters = new MPSolverParameters();
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 0);
        model.Solver.SetTimeLimit(Math.Max(1, (long)timeLimit.TotalMilliseconds));
        model.Solver.SetSolverSpecificParametersAsString(
            FormattableString.Invariant($"limits/absgap = {GapDollars}\nlimits/totalnodes = {NodeLimit}\nmisc/catchctrlc = FALSE\n"));

        return model.Solver.Solve(parameters) is Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.FEASIBLE
            ? new(
                [.. generators.Select(term => term.Units.Select(units => (int)Math.Round(units.SolutionValue())).ToArray())],
                [.. generators.Select(term => term.OutputKw.Select(kw => Math.Max(0, kw.SolutionValue())).ToArray())])
            : null;
    }

    private static List<GeneratorTerm> Build(DispatchModel model, DispatchProblem problem)
    {
        var generators = problem.Fleets.Select(fleet => new GeneratorTerm(fleet)).ToList();
        IDispatchTerm[] terms =
        [
            .. generators,
            .. problem.Fleets.Zip(generators, (fleet, term) => new ReserveTerm(fleet, term)),
            new BoilerTerm(problem.Boiler),
            new GridTerm(),
            .. problem.Limits.Select(limit => new DemandChargeTerm(limit)),
        ];
        foreach (var term in terms)
        {
            term.AddTo(model);
        }

        model.Close();
        return generators;
    }
}
