using DerCam.Core.Equipment;
using DerCam.Core.Time;
using DerCam.Dispatch.Rules;

namespace DerCam.Dispatch.Peaks;

/// <summary>So many units, taken in merit order and seen as one. The start cost and minimum run are those of the last.</summary>
internal readonly record struct Rung(double MinKw, double RatedKw, double FuelPerKw, double HeatPerKw, double OmPerKwh, double StartCost, int MinRunSteps);

/// <summary>What running costs beyond not running, with the gas kept apart because its price depends on the month's total.</summary>
internal readonly record struct Outlay(double Dollars, double GasKwh)
{
    public double At(double gasPerKwh) => Dollars + (GasKwh * gasPerKwh);

    public static Outlay operator +(Outlay left, Outlay right) => new(left.Dollars + right.Dollars, left.GasKwh + right.GasKwh);

    public static Outlay operator -(Outlay left, Outlay right) => new(left.Dollars - right.Dollars, left.GasKwh - right.GasKwh);

    public static Outlay operator *(Outlay outlay, double times) => new(outlay.Dollars * times, outlay.GasKwh * times);
}

/// <summary>A model of the plant that is cheap enough to run through a month of every scenario, for every target.</summary>
internal sealed class Ladder
{
    private readonly Rung[] rungs;

    public Ladder(Plant plant)
    {
        var units = MeritOrder.OfUnits(plant).Select(unit => plant.Units[unit].Generator).ToList();
        rungs = [default, .. units.Select((last, index) => Of(units[..(index + 1)], last))];
        BoilerGasPerKw = plant.Boiler.GasKw(1);
    }

    public double BoilerGasPerKw { get; }

    public int Count => rungs.Length - 1;

    public ref readonly Rung this[int units] => ref rungs[units];

    /// <summary>The most units that a load has room for.</summary>
    public int Fitting(int available, double loadKw)
    {
        while (available > 0 && rungs[available].MinKw > loadKw)
        {
            available--;
        }

        return available;
    }

    /// <summary>For one quarter hour.</summary>
    public Outlay Running(int units, double outputKw, double heatKw, double gridPerKwh)
    {
        ref readonly var rung = ref rungs[units];
        var gasKw = (outputKw * rung.FuelPerKw) - (Math.Min(heatKw, outputKw * rung.HeatPerKw) * BoilerGasPerKw);
        return new(outputKw * (rung.OmPerKwh - gridPerKwh) * QuarterHour.Hours, gasKw * QuarterHour.Hours);
    }

    /// <summary>Whether the best unit could gain on energy alone.</summary>
    public bool MayPay(Prices prices, double heatKw) =>
        Count > 0 && Running(1, rungs[1].MinKw + 1e-6, heatKw, prices.GridPerKwh).At(prices.GasPerKwh) < 0;

    /// <summary>The output of so many units that pays best on energy alone.</summary>
    public double BestKw(int units, double loadKw, double heatKw, Prices prices)
    {
        ref readonly var rung = ref rungs[units];
        var lossPerKwh = (rung.FuelPerKw * prices.GasPerKwh) + rung.OmPerKwh - prices.GridPerKwh;
        var wantedKw = lossPerKwh < 0 ? loadKw : lossPerKwh < rung.HeatPerKw * BoilerGasPerKw * prices.GasPerKwh ? heatKw / rung.HeatPerKw : 0;
        return Math.Max(rung.MinKw, Math.Min(wantedKw, Math.Min(rung.RatedKw, loadKw)));
    }

    private static Rung Of(List<Generator> units, Generator last)
    {
        var ratedKw = units.Sum(unit => unit.RatedKw);
        double Mean(Func<Generator, double> figure) => units.Sum(unit => figure(unit) * unit.RatedKw) / ratedKw;
        return new(
            units.Sum(unit => unit.MinKw),
            ratedKw,
            Mean(unit => 1 / unit.Efficiency),
            Mean(unit => unit.HeatPerKw),
            Mean(unit => unit.OmPerKwh),
            last.StartCost,
            (int)Math.Ceiling(last.MinRun / QuarterHour.Length));
    }
}
