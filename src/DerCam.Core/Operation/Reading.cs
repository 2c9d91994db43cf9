namespace DerCam.Core.Operation;

public enum Quality
{
    /// <summary>The site has no such point, or it has not been read yet.</summary>
    Absent,
    Good,

    /// <summary>The device answered with an exception, a sentinel or something that is no number.</summary>
    Invalid,

    /// <summary>The device did not answer.</summary>
    Lost,
}

/// <summary>The last good value of a point, when it was taken, and how the latest attempt to read it went.</summary>
public readonly record struct Reading(Quality Quality, double? LastValue, Instant TakenAt)
{
    public static Reading Of(double? value, Instant now) => value is null ? default : new(Quality.Good, value, now);

    public Reading Failed(Quality quality) => this with { Quality = quality };

    public Duration? Age(Instant now) => LastValue is null ? null : now - TakenAt;

    /// <summary>The value while it is young enough to act on, which lets the plant ride through one missed poll.</summary>
    public double? Since(Instant oldest) => TakenAt >= oldest ? LastValue : null;
}
