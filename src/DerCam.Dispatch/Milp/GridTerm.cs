using DerCam.Core.Time;

namespace DerCam.Dispatch.Milp;

/// <summary>Buys energy, and forbids export: neither in the mean, nor at any moment through the units' minimum loads.</summary>
internal sealed class GridTerm : IDispatchTerm
{
    public void AddTo(DispatchModel model)
    {
        foreach (var step in model.Steps)
        {
            model.AddCost(step.Given.Rate.PricePerKwh * QuarterHour.Hours * step.ImportKw);
            model.Require(step.ImportKw >= step.Given.ElectricKw - step.Given.RoomKw);
            model.Require(step.LeastKw <= step.Given.RoomKw);
        }
    }
}
