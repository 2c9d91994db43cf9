using DerCam.Core.Time;

namespace DerCam.Core.Loads;

/// <summary>An immutable run of quarter-hour means, with gaps.</summary>
/// <remarks>
/// Successive versions share one buffer, of which each sees only its own part. So appending takes constant time,
/// and the planner can read one version on its thread while the control cycle grows the next.
/// </remarks>
public sealed class Series
{
    private readonly Buffer buffer;

    private Series(QuarterHour start, Buffer buffer, int count) => (Start, this.buffer, Count) = (start, buffer, count);

    public static Series Empty { get; } = Of(default, []);

    public QuarterHour Start { get; }

    public int Count { get; }

    public QuarterHour End => Start + Count;

    /// <summary>Null in a gap and outside the series.</summary>
    public double? this[QuarterHour interval] =>
        (uint)(interval - Start) < (uint)Count && buffer.Values[interval - Start] is var value and not double.NaN ? value : null;

    public static Series Of(QuarterHour start, IEnumerable<double?> values)
    {
        double[] array = [.. values.Select(value => value ?? double.NaN)];
        return new(start, new Buffer(array, array.Length), array.Length);
    }

    /// <summary>Adds a value, after a gap if need be. An interval that the series has already passed is left as it is.</summary>
    public Series Append(QuarterHour interval, double? value)
    {
        if (Count == 0)
        {
            return value is null ? this : Of(interval, [value]);
        }

        if (interval < End)
        {
            return this;
        }

        var count = interval - Start + 1;
        var target = buffer;
        if (count > target.Values.Length || !target.TryClaim(Count, count))
        {
            target = new Buffer(new double[count + (count / 2)], count);
            buffer.Values.AsSpan(0, Count).CopyTo(target.Values);
        }

        target.Values.AsSpan(Count..count).Fill(double.NaN);
        target.Values[count - 1] = value ?? double.NaN;
        return new(Start, target, count);
    }

    private sealed class Buffer(double[] values, int used)
    {
        private int used = used;

        public double[] Values { get; } = values;

        public bool TryClaim(int from, int to) => Interlocked.CompareExchange(ref used, to, from) == from;
    }
}
