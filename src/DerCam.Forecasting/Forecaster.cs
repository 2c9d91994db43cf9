using DerCam.Core;
using DerCam.Core.Loads;
using DerCam.Core.Time;
using DerCam.Forecasting.Past;
using DerCam.Forecasting.Regression;

namespace DerCam.Forecasting;

/// <summary>A run of quarter hours' loads. A quantity of which nothing is known is null.</summary>
public sealed record LoadForecast(
    QuarterHour Start, IReadOnlyList<Estimate>? ElectricKw, IReadOnlyList<Estimate>? HeatKw, IReadOnlyList<Estimate>? CoolingKw);

/// <summary>
/// Forecasts a site's power, heat and cooling from its own past. It learns each interval once, as the history grows,
/// and never looks at the history from a forecast's start on. For one thread at a time.
/// </summary>
public sealed class Forecaster
{
    public const int MostSteps = QuarterHour.PerWeek;

    /// <summary>Enough to see the same season of last year, with the weeks before it.</summary>
    public static readonly Duration Memory = Duration.FromDays(430);

    private readonly SiteCalendar calendar;
    private readonly DayLog days = new();
    private readonly QuantityModel outdoor;
    private readonly QuantityModel electric;
    private readonly QuantityModel heat;
    private readonly QuantityModel cooling;
    private QuarterHour? learntUntil;

    public Forecaster(Site site)
    {
        calendar = new(site.Zone, site.Holidays.With(site.Account.Electricity.Holidays));
        outdoor = new(calendar, null, null);
        electric = new(calendar, new(mayRest: false), outdoor);
        heat = new(calendar, new(mayRest: true), outdoor);
        cooling = new(calendar, new(mayRest: true), outdoor);
    }

    /// <param name="from">Never earlier than in the call before.</param>
    /// <param name="now">The load in the first interval so far, if that has begun.</param>
    public LoadForecast Forecast(LoadHistory history, QuarterHour from, int steps, Load now = default)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(steps, MostSteps + QuarterHour.PerHour);
        Learn(history, from);
        return new(
            from,
            electric.Forecast(from, steps, now.ElectricKw),
            heat.Forecast(from, steps, now.HeatKw),
            cooling.Forecast(from, steps, now.CoolingKw));
    }

    /// <param name="forecast">The latest that was made.</param>
    internal Scenarios Scenarios(LoadForecast forecast, QuarterHour from, QuarterHour to) =>
        new(calendar, days, electric.Screened, heat.Screened, forecast, from, to);

    private void Learn(LoadHistory history, QuarterHour until)
    {
        var from = learntUntil ?? QuarterHour.Containing(until.Start - Memory);
        ArgumentOutOfRangeException.ThrowIfLessThan(until, from);
        for (var interval = from; interval < until; interval += 1)
        {
            outdoor.Learn(interval, history.OutdoorC[interval]);
            electric.Learn(interval, history.ElectricKw[interval]);
            heat.Learn(interval, history.HeatKw[interval]);
            cooling.Learn(interval, history.CoolingKw[interval]);
            days.Learn(
                calendar[interval], electric.Screened[interval], heat.Screened[interval], endsDay: calendar[interval + 1].Date != calendar[interval].Date);
        }

        learntUntil = until;
    }
}
