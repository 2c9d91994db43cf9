namespace DerCam.Core.Time;

/// <summary>A clock for demonstrations and rehearsals, which begins at a chosen time and runs a number of times too fast.</summary>
public sealed class FastClock(Instant start, double speed) : TimeProvider
{
    private readonly long began = System.GetTimestamp();

    public override DateTimeOffset GetUtcNow() => start.ToDateTimeOffset() + (System.GetElapsedTime(began) * speed);
}
