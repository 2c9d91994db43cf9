using DerCam.Core.Operation;
using DerCam.Core.Time;

namespace DerCam.Core.Loads;

public static class LoadSources
{
    /// <summary>The interval's means. Each is taken over the time for which it is known, and needs half of the interval.</summary>
    public static Load MeanOver(this ILoadSource source, QuarterHour interval)
    {
        var mean = default(LoadMean);
        for (var from = interval.Start; from < interval.End;)
        {
            var to = Instant.Min(source.NextChange(from), interval.End);
            mean = mean.Add(source.At(from), (to - from).TotalSeconds);
            from = to;
        }

        return mean.OfQuarterHour;
    }

    /// <summary>The building's use as records of a time when the plant's part in it is not known.</summary>
    public static IEnumerable<IntervalRecord> Records(this ILoadSource source, QuarterHour from, QuarterHour to) =>
        from.Until(to).Select(interval => new IntervalRecord(interval, source.MeanOver(interval)));
}
