namespace DerCam.Core.Time;

/// <summary>A set of days, given as single dates and as rules that recur every year.</summary>
public sealed class Holidays(IReadOnlyList<Holiday> rules)
{
    private readonly Holiday[] rules = [.. rules];

    public static Holidays None { get; } = new([]);

    public bool Contains(LocalDate day)
    {
        foreach (var rule in rules)
        {
            if (rule.FallsOn(day))
            {
                return true;
            }
        }

        return false;
    }

    public Holidays With(Holidays others) => new([.. rules, .. others.rules]);
}

public abstract record Holiday
{
    public abstract bool FallsOn(LocalDate day);

    public sealed record Once(LocalDate Date) : Holiday
    {
        public override bool FallsOn(LocalDate day) => day == Date;
    }

    /// <summary>The same date each year. Where it falls on a weekend, the utility may keep it on the weekday beside it.</summary>
    public sealed record Yearly(AnnualDate Date, bool SundayToMonday = false, bool SaturdayToFriday = false) : Holiday
    {
        public override bool FallsOn(LocalDate day) =>
            Is(day)
            || (SundayToMonday && day.DayOfWeek == IsoDayOfWeek.Monday && Is(day.PlusDays(-1)))
            || (SaturdayToFriday && day.DayOfWeek == IsoDayOfWeek.Friday && Is(day.PlusDays(1)));

        private bool Is(LocalDate day) => day.Month == Date.Month && day.Day == Date.Day;
    }

    /// <param name="Occurrence">1 to 4, or 5 for the month's last.</param>
    public sealed record Weekday(int Month, IsoDayOfWeek Day, int Occurrence) : Holiday
    {
        public override bool FallsOn(LocalDate day) =>
            day.Month == Month && day == LocalDate.FromYearMonthWeekAndDay(day.Year, Month, Occurrence, Day);
    }
}
