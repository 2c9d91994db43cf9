using DerCam.Core;
using DerCam.Core.Billing;
using DerCam.Core.Equipment;
using DerCam.Core.Loads;
using DerCam.Core.Operation;
using DerCam.Core.Tariffs;
using DerCam.Core.Time;
using DerCam.Files.Tariffs;

namespace DerCam.Tests.Support;

/// <summary>The plant, tariffs and calendar of CEC-500-2014-089, which most tests begin from.</summary>
internal static class Given
{
    public static DateTimeZone LosAngeles { get; } = DateTimeZoneProviders.Tzdb["America/Los_Angeles"];

    public static GasTariff SoCalGas { get; } = TariffFile.Gas("socalgas-2012", "", default);

    public static Generator C65 { get; } = new()
    {
        Name = "turbine",
        RatedKw = 65,
        MinKw = 52,
        Efficiency = 0.2347,
        HeatPerKw = 1.445,
        OmPerKwh = 0.03,
        StartCost = 2,
        StartTime = Duration.FromMinutes(2),
        MinRun = Duration.FromMinutes(30),
    };

    public static CancellationToken Cancel => TestContext.Current.CancellationToken;

    public static ElectricityTariff Tariff(string name = "sce-tou8-b-2012") => TariffFile.Electricity(name, "", default);

    public static Account AccountOn(string tariff = "sce-tou8-b-2012") => new(Tariff(tariff), SoCalGas, LosAngeles);

    public static Site SiteWith(params Generator[] generators) => new("test", AccountOn(), new(generators, Boiler.Typical), Holidays.None);

    /// <summary>A time in Los Angeles in 2012, when 2 January and 2 July were Mondays.</summary>
    public static QuarterHour At(int month, int day, int hour = 0, int minute = 0) =>
        QuarterHour.Containing(new LocalDateTime(2012, month, day, hour, minute).InZoneStrictly(LosAngeles).ToInstant());

    public static LoadTable Quarters(QuarterHour start, double[] electricKw, double[]? heatKw = null) => new(start.Start, 900, electricKw, heatKw);

    public static double[] Flat(double kw, int count) => [.. Enumerable.Repeat(kw, count)];

    public static IntervalRecord Imported(QuarterHour interval, double kw) => new(interval, new(kw)) { GridKw = kw };

    public static double Between(this Random random, double least, double most) => least + (random.NextDouble() * (most - least));

    public static T OneOf<T>(this Random random, params T[] choices) => choices[random.Next(choices.Length)];
}
