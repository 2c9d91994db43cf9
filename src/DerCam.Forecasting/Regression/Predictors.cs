using DerCam.Core.Time;
using DerCam.Forecasting.Past;

namespace DerCam.Forecasting.Regression;

/// <summary>The outdoor temperature expected for an interval, and the one that is usual for it.</summary>
internal readonly record struct Weather(double ExpectedC, double UsualC);

/// <summary>
/// What is known at one moment that bears on how far a later interval will stray from its routine.
/// Every predictor is in the quantity's own unit, and is zero when there is nothing to say.
/// </summary>
internal readonly struct Predictors
{
    public const int Count = 30;

    private const int Hour = QuarterHour.PerHour;
    private const int Day = QuarterHour.PerDay;
    private const double BalanceC = 16;

    private readonly Routine routine;
    private readonly Moment next;
    private readonly double latest;
    private readonly double[] surprises;
    private readonly double closedLately;
    private readonly double closedYesterday;

    /// <param name="next">The first interval of which nothing is known.</param>
    /// <param name="running">The interval before it, if it is still running and so has not been learnt.</param>
    public Predictors(Routine routine, in Moment next, (double Value, double Surprise)? running = null)
    {
        var (end, unlearnt) = running is null ? (next.Interval, 0) : (next.Interval - 1, 1);
        double Over(int count) =>
            double.Lerp(routine.Surprise.Mean(end - count + unlearnt, end) ?? 0, running?.Surprise ?? 0, (double)unlearnt / count);

        (this.routine, this.next, latest) = (routine, next, running?.Value ?? routine.Latest ?? 0);
        surprises = [Over(1), Over(2), Over(Hour), Over(4 * Hour), Over(12 * Hour), Over(Day), Over(7 * Day)];
        closedLately = routine.Closure(next.Midnight, end);
        closedYesterday = routine.Closure(next.Midnight - Day, next.Midnight);
    }

    /// <summary>The weights to begin from, and to fall back on where the data say little.</summary>
    public static double[] Prior(int lead)
    {
        // The last interval's surprise fades; as it does, the last day's and last year's closures take over.
        var weights = new double[Count];
        weights[0] = Math.Pow(0.9, lead + 1);
        weights[5] = 0.3 * (1 - weights[0]);
        (weights[21], weights[22], weights[23]) = (0.7 * (1 - weights[0]), 0.3 * (1 - weights[0]), 0.6 * (1 - weights[0]));
        return weights;
    }

    /// <returns>The routine value, to which the weighted predictors are added.</returns>
    public double Fill(Span<double> x, in Moment target, Weather? weather)
    {
        x.Clear();
        if (routine.ProfileOf(target) is not { } profile)
        {
            return latest;
        }

        var (usual, at) = (routine.Usual(target), target.Interval);

        // The last hours and days.
        surprises.CopyTo(x);
        x[7] = (latest - usual) * Math.Max(0, 1 - ((at - next.Interval) / (5.0 * Hour)));
        x[8] = routine.Surprise.Mean(at - Day - (2 * Hour), at - Day + (2 * Hour)) ?? 0;

        // Other memories of this time of day, and of this day of the week.
        var (own, near, offset) = (profile[target.Slot], profile.Around(target.Slot), routine.OffsetOf(target).Around(target.Slot));
        (x[9], x[10], x[11]) = (near.Last - near.Usual, near.Quick - near.Usual, near.Median - near.Usual);
        (x[12], x[13]) = (own.Slow - own.Usual, near.Usual - own.Usual);
        (x[14], x[15], x[16]) = (offset.Last, offset.Median, offset.Slow);
        (x[17], x[18]) = (own.Last - near.Last, routine.Yesterday(target.Slot) - own.Last);

        // Last year: the turns of term and season, and the days on which the building was closed.
        var (weeksAgo, dateAgo) = (target.Midnight - (364 * Day), target.Midnight - (target.DaysInYear * Day));
        x[19] = routine.Surprise.Mean(weeksAgo + target.Slot - (2 * Hour), weeksAgo + target.Slot + (2 * Hour)) ?? 0;
        x[20] = routine.Surprise.Mean(weeksAgo - Day, weeksAgo + (2 * Day)) ?? 0;
        if (target.Class == DayClass.Workday && routine.Closed(target.Slot) - usual is { } drop)
        {
            // A holiday on a Monday is mostly kept by its weekday, and any other by its date.
            var wasMonday = ((int)target.Weekday - target.DaysInYear) % 7 is -6;
            x[target.Weekday == IsoDayOfWeek.Monday ? 21 : 22] = drop * routine.Closure(weeksAgo, weeksAgo + Day);
            x[23] = wasMonday ? 0 : drop * routine.Closure(dateAgo, dateAgo + Day);
            x[24] = target.Date == next.Date ? drop * closedLately : 0;
            x[25] = drop * (target.Date == next.Date ? closedYesterday : closedLately);
        }

        var percent = routine.Scale / 100;
        if (weather is var (expectedC, usualC))
        {
            x[26] = 2 * percent * (Math.Max(expectedC, BalanceC) - Math.Max(usualC, BalanceC));
            x[27] = 2 * percent * (Math.Min(expectedC, BalanceC) - Math.Min(usualC, BalanceC));
        }

        // A constant, and yesterday's surprise in proportion to the time of day.
        x[28] = 3 * percent;
        x[29] = routine.Scale > 0 ? surprises[5] * (usual - routine.Scale) / routine.Scale : 0;
        return usual;
    }
}
