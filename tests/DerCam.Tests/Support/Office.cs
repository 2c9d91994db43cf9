using DerCam.Core.Loads;
using DerCam.Core.Time;

namespace DerCam.Tests.Support;

/// <summary>A building that is easy to reason about: 150 kW, and 300 kW from 9 to 17 on weekdays, with a ripple of a few kW.</summary>
internal static class Office
{
    public static int Kw(QuarterHour at) =>
        (at.In(LosAngeles) is { Hour: >= 9 and < 17, DayOfWeek: < IsoDayOfWeek.Saturday } ? 300 : 150) + (int)(at.Index * 2654435761L % 7) - 3;

    public static LoadHistory History(QuarterHour from, QuarterHour to, Func<QuarterHour, double?>? kw = null) =>
        from.Until(to).Aggregate(LoadHistory.Empty, (history, at) => history.Append(at, new(kw is null ? Kw(at) : kw(at))));

    public static LoadTable Table(QuarterHour from, QuarterHour to, Func<QuarterHour, double>? kw = null) =>
        Quarters(from, [.. from.Until(to).Select(kw ?? (at => Kw(at)))]);
}
