using DerCam.Core.Equipment;
using DerCam.Core.Tariffs;

namespace DerCam.Tests.Dispatch;

/// <summary>
/// Tables 17 and 18 of CEC-500-2014-089. They were worked out with gas two cents a therm below the prices in its section
/// 2.1.2, and are printed to four decimals.
/// </summary>
public class ReportTablesTests
{
    private const double LastDigit = 0.0001;

    /// <summary>Of the fuel, 80% less the electrical efficiency can become heat, and 60% of that is recovered.</summary>
    private static readonly Generator Turbine = C65 with { HeatPerKw = (0.8 - 0.2347) * 0.6 / 0.2347 };

    [Theory]
    [InlineData(0.791, 0.1150, 0.1599, 0.1450)]
    [InlineData(0.546, 0.0794, 0.1243, 0.1094)]
    [InlineData(0.382, 0.0555, 0.1004, 0.0855)]
    public void Equation_2_gives_table_17(double perTherm, double fuel, double withDepartingLoad, double withOm)
    {
        Assert.Equal(fuel, Cost(perTherm, 0), LastDigit);
        Assert.Equal(withDepartingLoad, Cost(perTherm, 0.04493), LastDigit);
        Assert.Equal(withOm, Cost(perTherm, 0.03), LastDigit);
    }

    [Theory]
    [InlineData(0.791, 0.0434, 0.1166, 0.271, 0.1016, 0.299)]
    [InlineData(0.546, 0.0299, 0.0944, 0.241, 0.0795, 0.274)]
    [InlineData(0.382, 0.0209, 0.0795, 0.208, 0.0646, 0.245)]
    public void Equation_3_gives_table_18(double perTherm, double credit, double withDepartingLoad, double itsCut, double withOm, double omCut)
    {
        var saved = Turbine.HeatCreditPerKwh(perTherm / GasTariff.KwhPerTherm, new(0.9));

        Assert.Equal(credit, saved, LastDigit);
        Assert.Equal(withDepartingLoad, Cost(perTherm, 0.04493) - saved, LastDigit);
        Assert.Equal(withOm, Cost(perTherm, 0.03) - saved, LastDigit);
        Assert.Equal(itsCut, saved / Cost(perTherm, 0.04493), 0.001);
        Assert.Equal(omCut, saved / Cost(perTherm, 0.03), 0.001);
    }

    private static double Cost(double perTherm, double om) => (Turbine with { OmPerKwh = om }).CostPerKwh(perTherm / GasTariff.KwhPerTherm);
}
