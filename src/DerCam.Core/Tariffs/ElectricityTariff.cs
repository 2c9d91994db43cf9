using System.Collections.Immutable;
using DerCam.Core.Time;

namespace DerCam.Core.Tariffs;

/// <summary>A time-of-use period, such as summer on-peak.</summary>
/// <param name="Index">Its place in <see cref="ElectricityTariff.Periods"/>.</param>
public sealed record RatePeriod(int Index, string Name, double PricePerKwh);

public sealed record ElectricityTariff(
    string Name,
    ImmutableArray<RatePeriod> Periods,
    RateSchedule Schedule,
    ImmutableArray<DemandCharge> DemandCharges,
    double FixedPerMonth,
    Holidays Holidays)
{
    /// <summary>Every peak that the bill depends on. Peaks and targets are listed in this order.</summary>
    public ImmutableArray<PeakWindow> Windows { get; } = [.. DemandCharges.SelectMany(charge => charge.Windows)];

    public RatePeriod PeriodAt(LocalDateTime time) => PeriodAt(time, time.Month);

    /// <summary>The period that this day and time would have in the season of another month.</summary>
    public RatePeriod PeriodAt(LocalDateTime time, int month) =>
        Periods[Schedule[month, Holidays.Contains(time.Date) ? DayKind.Holiday : (DayKind)time.DayOfWeek, time.Slot()]];
}
