namespace DerCam.Forecasting.Regression;

/// <summary>The latest errors of one kind of forecast, each made before its outcome was learnt.</summary>
internal sealed class ErrorSample
{
    private const int Kept = 480;
    private const int Fewest = 24;

    private readonly double[] errors = new double[Kept];
    private double[] sorted = [];
    private int count;
    private int sortedAt;

    /// <summary>In rising order; empty while there are too few to go by. The array is never changed afterwards.</summary>
    public double[] Sorted => sorted;

    public void Add(double error)
    {
        errors[count++ % Kept] = error;
        if (count >= Fewest && count - sortedAt >= Math.Min(count, Kept) / 8)
        {
            (sorted, sortedAt) = (errors[..Math.Min(count, Kept)], count);
            Array.Sort(sorted);
        }
    }
}
