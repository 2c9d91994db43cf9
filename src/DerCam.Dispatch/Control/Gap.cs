using DerCam.Core.Loads;
using DerCam.Core.Operation;
using DerCam.Core.Time;

namespace DerCam.Dispatch.Control;

/// <summary>
/// A time without cycles that crosses the end of an interval, as a restart may. The meter's counter gives its energy but
/// not when that was drawn, so the energy is spread evenly and marked as estimated, and sets no peak.
/// </summary>
internal sealed record Gap(Instant From, Instant To, double MeanKw)
{
    private static readonly Duration Longest = Duration.FromDays(35);

    /// <returns>Null if the counter was not read at both ends, or cannot be right.</returns>
    public static Gap? Of(RunningInterval running, Observation seen, double capacityKw, Instant now) =>
        running.Counter is var (kwh, at) && at == running.At && now - at <= Longest
        && (seen.ImportKwh - kwh) / (now - at).TotalHours is >= 0 and var meanKw
        && meanKw <= (3 * Math.Max(running.ImportKw.Value ?? 0, seen.GridKw ?? 0)) + capacityKw
            ? new(at, now, meanKw)
            : null;

    public Mean In(QuarterHour interval) =>
        default(Mean).Add(MeanKw, (Instant.Min(To, interval.End) - Instant.Max(From, interval.Start)).TotalSeconds);

    /// <summary>The intervals that lie wholly inside it.</summary>
    public IEnumerable<IntervalRecord> Records(QuarterHour first) =>
        first.Until(QuarterHour.Containing(To)).Select(interval => new IntervalRecord(interval, default) { GridKw = MeanKw, EstimatedKw = MeanKw });
}
