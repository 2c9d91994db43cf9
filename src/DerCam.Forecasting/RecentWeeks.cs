using DerCam.Core.Loads;
using DerCam.Core.Time;

namespace DerCam.Forecasting;

/// <summary>Forecasts a load as its mean at the same time in recent weeks, corrected by how far off that is now.</summary>
public static class RecentWeeks
{
    private const int Weeks = 4;
    private const double ErrorLeftAfterAStep = 0.9;

    /// <returns>Null if nothing at all is known of the load.</returns>
    public static double[]? Forecast(Series history, QuarterHour from, int steps, double? nowKw)
    {
        if ((nowKw ?? history[from - 1] ?? Usual(history, from)) is not { } latestKw)
        {
            return null;
        }

        var errorKw = latestKw - (Usual(history, from) ?? latestKw);
        return
        [
            .. Enumerable.Range(0, steps).Select(step =>
                Math.Max(0, Usual(history, from + step) + (errorKw * Math.Pow(ErrorLeftAfterAStep, step)) ?? latestKw)),
        ];
    }

    private static double? Usual(Series history, QuarterHour interval) =>
        Enumerable.Range(1, Weeks).Average(weeks => history[interval - (weeks * QuarterHour.PerWeek)])
        ?? history[interval - QuarterHour.PerDay];
}
