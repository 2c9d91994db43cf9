namespace DerCam.Core.Time;

/// <summary>A 15-minute demand interval, half-open, numbered from the Unix epoch so that clock changes cannot touch it.</summary>
public readonly record struct QuarterHour(int Index) : IComparable<QuarterHour>
{
    public const int Seconds = 900;
    public const double Hours = 0.25;
    public const int PerHour = 4;
    public const int PerDay = 96;
    public const int PerWeek = 7 * PerDay;

    public static Duration Length { get; } = Duration.FromSeconds(Seconds);

    public Instant Start => Instant.FromUnixTimeSeconds((long)Index * Seconds);

    public Instant End => (this + 1).Start;

    public static QuarterHour Containing(Instant instant) => new((int)Math.Floor(instant.ToUnixTimeSeconds() / (double)Seconds));

    /// <summary>The first interval of a local day; where midnight is skipped, the one at the first time that exists.</summary>
    public static QuarterHour FirstOf(LocalDate day, DateTimeZone zone) => Containing(zone.AtStartOfDay(day).ToInstant());

    public LocalDateTime In(DateTimeZone zone) => Start.InZone(zone).LocalDateTime;

    public IEnumerable<QuarterHour> Until(QuarterHour end) =>
        Enumerable.Range(Index, Math.Max(0, end - this)).Select(index => new QuarterHour(index));

    public int CompareTo(QuarterHour other) => Index.CompareTo(other.Index);

    public override string ToString() => Start.ToString();

    public static QuarterHour operator +(QuarterHour interval, int count) => new(interval.Index + count);

    public static QuarterHour operator -(QuarterHour interval, int count) => new(interval.Index - count);

    public static int operator -(QuarterHour later, QuarterHour earlier) => later.Index - earlier.Index;

    public static bool operator <(QuarterHour left, QuarterHour right) => left.Index < right.Index;

    public static bool operator >(QuarterHour left, QuarterHour right) => left.Index > right.Index;

    public static bool operator <=(QuarterHour left, QuarterHour right) => left.Index <= right.Index;

    public static bool operator >=(QuarterHour left, QuarterHour right) => left.Index >= right.Index;
}
