namespace DerCam.Service.Status;

/// <summary>A histogram of how long the control cycles have taken. One thread adds, and any may read.</summary>
internal sealed class CycleTimes
{
    private readonly long[] counts = new long[Bounds.Count];

    /// <summary>The buckets' upper ends, in seconds.</summary>
    public static IReadOnlyList<double> Bounds { get; } =
        [0.001, 0.002, 0.003, 0.005, 0.0075, 0.01, 0.015, 0.02, 0.03, 0.05, 0.075, 0.1, 0.25, 0.5, 1, double.PositiveInfinity];

    public double Seconds { get; private set; }

    /// <summary>How many cycles took at most each bound.</summary>
    public IReadOnlyList<long> Counts => counts;

    public void Add(TimeSpan took)
    {
        Seconds += took.TotalSeconds;
        for (var bucket = counts.Length - 1; bucket >= 0 && took.TotalSeconds <= Bounds[bucket]; bucket--)
        {
            counts[bucket]++;
        }
    }

    /// <summary>The least bound that this share of the cycles kept to.</summary>
    public double Quantile(double share) => Bounds[Array.FindIndex(counts, count => count >= share * counts[^1])];
}
