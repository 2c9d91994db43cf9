using DerCam.Core.Tariffs;
using DerCam.Core.Time;

namespace DerCam.Core.Billing;

/// <summary>From one billing day's local midnight to the next, half-open.</summary>
public sealed record BillingPeriod(LocalDate FirstDay, LocalDate EndDay, QuarterHour Start, QuarterHour End)
{
    public bool Contains(QuarterHour interval) => Start <= interval && interval < End;
}

/// <summary>The terms on which a site buys its energy.</summary>
/// <param name="BillingDay">The day of the month on which a period begins; in a month too short for it, the last day.</param>
public sealed record Account(ElectricityTariff Electricity, GasTariff Gas, DateTimeZone Zone, int BillingDay = 1)
{
    public RatePeriod RateAt(QuarterHour interval) => Electricity.PeriodAt(interval.In(Zone));

    public BillingPeriod PeriodOf(QuarterHour interval)
    {
        var day = interval.In(Zone).Date;
        var month = day >= BillingDayIn(day) ? day : day.PlusMonths(-1);
        var (first, end) = (BillingDayIn(month), BillingDayIn(month.PlusMonths(1)));
        return new(first, end, QuarterHour.FirstOf(first, Zone), QuarterHour.FirstOf(end, Zone));
    }

    private LocalDate BillingDayIn(LocalDate month) =>
        new(month.Year, month.Month, Math.Min(BillingDay, month.Calendar.GetDaysInMonth(month.Year, month.Month)));
}
