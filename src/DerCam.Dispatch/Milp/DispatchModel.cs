using Google.OrTools.LinearSolver;

namespace DerCam.Dispatch.Milp;

/// <summary>One kind of equipment or charge, which adds its own variables, limits and costs to the shared balances.</summary>
internal interface IDispatchTerm
{
    void AddTo(DispatchModel model);
}

/// <summary>One step's balances, to which the terms add their supply.</summary>
internal sealed class ModelStep(DispatchStep given, Variable importKw)
{
    public DispatchStep Given => given;

    public Variable ImportKw => importKw;

    public LinearExpr PowerKw { get; set; } = importKw * 1;

    public LinearExpr HeatKw { get; set; } = new();

    /// <summary>What the units that are on could not avoid making.</summary>
    public LinearExpr LeastKw { get; set; } = new();
}

/// <summary>A dispatch being written down for the solver, whose native memory it owns.</summary>
internal sealed class DispatchModel : IDisposable
{
    private readonly List<LinearExpr> costs = [];

    public DispatchModel(string solverName, IEnumerable<DispatchStep> steps)
    {
        Solver = Solver.CreateSolver(solverName) ?? throw new InvalidOperationException($"OR-Tools has no {solverName} solver.");
        Steps = [.. steps.Select(step => new ModelStep(step, NonNegative()))];
    }

    public Solver Solver { get; }

    public IReadOnlyList<ModelStep> Steps { get; }

    public Variable NonNegative() => Solver.MakeNumVar(0, double.PositiveInfinity, "");

    public Variable Share() => Solver.MakeNumVar(0, 1, "");

    public Variable Count(int most) => Solver.MakeIntVar(0, most, "");

    public void Require(LinearConstraint constraint) => Solver.Add(constraint);

    public void AddCost(LinearExpr dollars) => costs.Add(dollars);

    /// <summary>Closes the balances, once every term has been added.</summary>
    public void Close()
    {
        foreach (var step in Steps)
        {
            Require(step.PowerKw == step.Given.ElectricKw);
            Require(step.HeatKw >= step.Given.HeatKw);
        }

        Solver.Minimize(costs.ToArray().Sum());
    }

    public void Dispose() => Solver.Dispose();
}
