using DerCam.Core.Equipment;
using DerCam.Core.Operation;

namespace DerCam.Dispatch.Rules;

/// <summary>What one more kWh costs in an interval, from the grid and as gas.</summary>
public readonly record struct Prices(double GridPerKwh, double GasPerKwh);

/// <summary>What one kind of generator gains or loses on energy, demand charges aside: CEC-500-2014-089, 2.4.2 and 2.4.3.</summary>
internal readonly struct Margins(Generator generator, Boiler boiler, Prices prices, double heatKw)
{
    private readonly double lossPerKwh = generator.CostPerKwh(prices.GasPerKwh) - prices.GridPerKwh;
    private readonly double creditPerKwh = generator.HeatCreditPerKwh(prices.GasPerKwh, boiler);

    /// <summary>The output up to which all recovered heat is used.</summary>
    private readonly double heatLedKw = generator.HeatPerKw > 0 ? heatKw / generator.HeatPerKw : 0;

    /// <summary>The rule by which running could pay at these prices.</summary>
    public Rule Rule =>
        lossPerKwh < 0 ? Rule.ElectricReplacement : lossPerKwh < creditPerKwh && heatLedKw > 0 ? Rule.ThermalReplacement : Rule.Idle;

    /// <summary>The output that pays best, were there no limits to it.</summary>
    public double WantedKw => lossPerKwh < 0 ? double.PositiveInfinity : lossPerKwh < creditPerKwh ? heatLedKw : 0;

    /// <summary>Against buying the same power and heat; negative is a saving.</summary>
    public double CostPerHour(double outputKw) => (outputKw * lossPerKwh) - (Math.Min(outputKw, heatLedKw) * creditPerKwh);

    public double BestOutputKw(int units, double roomKw) =>
        Math.Max(units * generator.MinKw, Math.Min(WantedKw, Math.Min(units * generator.RatedKw, roomKw)));

    /// <summary>The number of units that saves most, counting the heat that their minimum load would waste.</summary>
    public int BestUnits(int available, double roomKw)
    {
        var units = 0;
        while (units < available
            && (units + 1) * generator.MinKw <= roomKw
            && CostPerHour(BestOutputKw(units + 1, roomKw)) < CostPerHour(BestOutputKw(units, roomKw)))
        {
            units++;
        }

        return units;
    }
}
