using DerCam.Core.Time;

namespace DerCam.Forecasting.Past;

/// <summary>What one time of day has been like lately, seen through several memories. Regression chooses among them.</summary>
internal readonly record struct Habit(double Last, double Quick, double Usual, double Slow, double Median);

/// <summary>A <see cref="Habit"/> for each quarter hour of one kind of day.</summary>
internal sealed class DayProfile
{
    private const int MedianOf = 5;
    private const double QuickRate = 0.5;
    private const double UsualRate = 0.2;
    private const double SlowRate = 0.05;

    private readonly Habit[] habits = new Habit[QuarterHour.PerDay];
    private readonly int[] counts = new int[QuarterHour.PerDay];
    private readonly double[] latest = new double[QuarterHour.PerDay * MedianOf];

    public ref readonly Habit this[int slot] => ref habits[slot];

    public bool Knows(int slot) => counts[slot] > 0;

    public void Learn(int slot, double value)
    {
        var count = ++counts[slot];
        var recent = latest.AsSpan(slot * MedianOf, Math.Min(count, MedianOf));
        recent[(count - 1) % MedianOf] = value;
        Span<double> sorted = stackalloc double[recent.Length];
        recent.CopyTo(sorted);
        sorted.Sort();

        // Until a memory is full it is a plain mean.
        double Follow(double mean, double rate) => double.Lerp(mean, value, Math.Max(rate, 1.0 / count));
        var old = habits[slot];
        var median = (sorted[sorted.Length / 2] + sorted[(sorted.Length - 1) / 2]) / 2;
        habits[slot] = new(value, Follow(old.Quick, QuickRate), Follow(old.Usual, UsualRate), Follow(old.Slow, SlowRate), median);
    }

    /// <summary>The habit with its neighbours mixed in, which takes out the noise of single quarter hours.</summary>
    public Habit Around(int slot)
    {
        ref readonly var here = ref habits[slot];
        ref readonly var early = ref slot > 0 && Knows(slot - 1) ? ref habits[slot - 1] : ref here;
        ref readonly var late = ref slot + 1 < habits.Length && Knows(slot + 1) ? ref habits[slot + 1] : ref here;
        return new(
            (early.Last + here.Last + late.Last) / 3,
            (early.Quick + here.Quick + late.Quick) / 3,
            (early.Usual + here.Usual + late.Usual) / 3,
            (early.Slow + here.Slow + late.Slow) / 3,
            (early.Median + here.Median + late.Median) / 3);
    }
}
