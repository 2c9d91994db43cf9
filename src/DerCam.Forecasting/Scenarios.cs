using DerCam.Core.Loads;
using DerCam.Core.Time;
using DerCam.Forecasting.Past;

namespace DerCam.Forecasting;

/// <summary>
/// Equally likely courses of the load over the coming weeks. Each is a run of the building's own days, from recent weeks
/// or from this season of last year, so it has real peaks; it is rescaled to today's level and led in by today's forecast.
/// </summary>
internal sealed class Scenarios
{
    private readonly Series electricKw;
    private readonly Series heatKw;
    private readonly QuarterHour start;
    private readonly QuarterHour[] midnights;
    private readonly PastRun[] runs;
    private readonly LoadForecast forecast;

    public Scenarios(SiteCalendar calendar, DayLog log, Series electricKw, Series heatKw, LoadForecast forecast, QuarterHour from, QuarterHour to)
    {
        (this.electricKw, this.heatKw, start, Length) = (electricKw, heatKw, from, to - from);
        var (first, last) = (from.In(calendar.Zone).Date, (to - 1).In(calendar.Zone).Date);
        LocalDate[] dates = [.. new DateInterval(first, last)];
        midnights = [.. dates.Select(date => QuarterHour.FirstOf(date, calendar.Zone)), to];
        runs = [.. new PastRuns(calendar, log, calendar[forecast.Start].Date, dates).All()];
        this.forecast = forecast;
    }

    public int Length { get; }

    /// <summary>None until a whole day has been seen.</summary>
    public int Count => runs.Length;

    /// <summary>Writes the first intervals of a scenario. Heat that was not measured earns no credit, so it is given as none.</summary>
    public void Fill(int scenario, Span<double> electric, Span<double> heat)
    {
        var ((sources, scales, heatScale), kw) = (runs[scenario], 0.0);
        for (int day = 0, t = 0; t < electric.Length; day++)
        {
            var source = sources[day];
            for (; start + t < midnights[day + 1] && t < electric.Length; t++)
            {
                var slot = start + t - midnights[day];
                kw = electricKw[source.Start + slot] ?? kw;
                electric[t] = kw * scales[Moment.PartOf(slot, source.IsWorkday)];
                heat[t] = heatKw[source.Start + slot] * heatScale ?? 0;
            }
        }

        // The forecast knows more of the coming hours than any past day does, and gives way to it as it reaches further.
        var (expected, skipped) = (forecast.ElectricKw ?? [], start - forecast.Start);
        for (var t = 0; t < electric.Length && skipped + t < expected.Count; t++)
        {
            electric[t] = double.Lerp(expected[skipped + t].Expected, electric[t], (double)(skipped + t) / expected.Count);
        }
    }
}
