using DerCam.Core.Equipment;
using DerCam.Core.Time;

namespace DerCam.Dispatch.Milp;

internal sealed class BoilerTerm(Boiler boiler) : IDispatchTerm
{
    public void AddTo(DispatchModel model)
    {
        foreach (var step in model.Steps.Where(step => step.Given.HeatKw > 0))
        {
            var heatKw = model.NonNegative();
            step.HeatKw += heatKw;
            model.AddCost(step.Given.GasPerKwh / boiler.Efficiency * QuarterHour.Hours * heatKw);
        }
    }
}
