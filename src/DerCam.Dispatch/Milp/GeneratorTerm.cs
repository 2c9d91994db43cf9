using DerCam.Core.Time;
using Google.OrTools.LinearSolver;

namespace DerCam.Dispatch.Milp;

/// <summary>Commits and loads a fleet. One count for identical units spares the solver from trying them in every order.</summary>
internal sealed class GeneratorTerm(Fleet fleet) : IDispatchTerm
{
    public List<Variable> Units { get; } = [];

    public List<Variable> OutputKw { get; } = [];

    public void AddTo(DispatchModel model)
    {
        var generator = fleet.Generator;
        var (starts, stops) = (new List<Variable>(), new List<Variable>());
        var before = new LinearExpr() + fleet.OnNow;
        foreach (var (step, bounds) in model.Steps.Zip(fleet.Steps))
        {
            var (units, outputKw) = (model.Count(fleet.Available), model.NonNegative());
            starts.Add(model.Count(bounds.StartYield > 0 ? fleet.Available : 0));
            stops.Add(model.NonNegative());

            model.Require(units - before == starts[^1] - stops[^1]);
            model.Require(units >= bounds.HeldOn + starts.TakeLast(fleet.MinRunSteps).ToArray().Sum());
            model.Require(fleet.Available - units >= bounds.HeldOff + stops.TakeLast(fleet.MinOffSteps).ToArray().Sum());

            var producing = units - ((1 - bounds.StartYield) * starts[^1]) - bounds.Warming;
            model.Require(outputKw >= generator.MinKw * producing);
            model.Require(outputKw <= generator.RatedKw * producing);

            step.PowerKw += outputKw;
            step.HeatKw += generator.HeatPerKw * outputKw;
            step.LeastKw += generator.MinKw * units;
            model.AddCost((generator.CostPerKwh(step.Given.GasPerKwh) * QuarterHour.Hours * outputKw) + (fleet.StartCost * starts[^1]));

            Units.Add(units);
            OutputKw.Add(outputKw);
            before = units * 1;
        }
    }
}
