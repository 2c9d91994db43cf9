using DerCam.Core;
using DerCam.Core.Loads;
using DerCam.Core.Time;

namespace DerCam.Forecasting;

/// <summary>One interval as it was forecast, and as it came. A forecast is null where nothing was known yet.</summary>
public readonly record struct BacktestRow(QuarterHour Interval, Load Actual, Estimate? ElectricKw, Estimate? HeatKw, Estimate? CoolingKw);

/// <summary>Forecasts each day of a building's log at a local midnight, from what was known then.</summary>
public static class Backtest
{
    /// <param name="daysAhead">1 forecasts each day at its own midnight, and 7 at the midnight six days before.</param>
    public static IEnumerable<BacktestRow> Run(Site site, LoadTable table, QuarterHour from, QuarterHour to, int daysAhead = 1)
    {
        var history = LoadHistory.Of(table.Records(table.FirstInterval, to));
        var forecaster = new Forecaster(site);
        for (var day = from.In(site.Zone).Date; QuarterHour.FirstOf(day, site.Zone) < to; day = day.PlusDays(1))
        {
            var madeAt = QuarterHour.FirstOf(day.PlusDays(1 - daysAhead), site.Zone);
            var (start, end) = (QuarterHour.FirstOf(day, site.Zone), QuarterHour.FirstOf(day.PlusDays(1), site.Zone));
            var forecast = forecaster.Forecast(history, madeAt, end - madeAt);
            foreach (var interval in start.Until(end).Where(interval => interval >= from && interval < to))
            {
                var step = interval - madeAt;
                yield return new(interval, table.MeanOver(interval), forecast.ElectricKw?[step], forecast.HeatKw?[step], forecast.CoolingKw?[step]);
            }
        }
    }
}
