using DerCam.Dispatch.Peaks;

namespace DerCam.Dispatch.Milp;

/// <summary>Charges for import above the level that the billing period pays for anyway.</summary>
internal sealed class DemandChargeTerm(PeakLimit limit) : IDispatchTerm
{
    public void AddTo(DispatchModel model)
    {
        var excessKw = model.NonNegative();
        model.AddCost(limit.Window.PricePerKw * excessKw);

        foreach (var step in model.Steps.Where(step => step.Given.IsUnder(limit)))
        {
            model.Require(step.ImportKw <= limit.PaidForKw + excessKw);
        }
    }
}
