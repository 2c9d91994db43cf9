namespace DerCam.Core.Equipment;

/// <summary>A number of identical generating units. Every figure is for one unit.</summary>
public sealed record Generator
{
    public required string Name { get; init; }

    public int Count { get; init; } = 1;

    public required double RatedKw { get; init; }

    public required double MinKw { get; init; }

    /// <summary>Electrical output over fuel, on the higher heating value, as gas is billed.</summary>
    public required double Efficiency { get; init; }

    /// <summary>Recoverable heat for each kW of electrical output.</summary>
    public double HeatPerKw { get; init; }

    public double OmPerKwh { get; init; }

    public double StartCost { get; init; }

    /// <summary>From the start command to the first output.</summary>
    public Duration StartTime { get; init; }

    /// <summary>Counted from the start command.</summary>
    public Duration MinRun { get; init; }

    /// <summary>From the stop command to the next start command.</summary>
    public Duration MinOff { get; init; }

    /// <summary>Fuel and O&amp;M for a kWh: equation 2 of CEC-500-2014-089.</summary>
    public double CostPerKwh(double gasPricePerKwh) => (gasPricePerKwh / Efficiency) + OmPerKwh;

    /// <summary>The boiler gas that a kWh saves when all of its heat is used: the credit in equation 3.</summary>
    public double HeatCreditPerKwh(double gasPricePerKwh, Boiler boiler) => boiler.GasKw(HeatPerKw) * gasPricePerKwh;
}
