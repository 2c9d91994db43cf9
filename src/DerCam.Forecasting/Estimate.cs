namespace DerCam.Forecasting;

/// <summary>One interval's forecast load, with the errors that such forecasts have lately had.</summary>
public readonly struct Estimate
{
    /// <summary>Until there are errors to go by, the load is taken to lie anywhere from none to twice what is expected.</summary>
    private const double BlindSpread = 1;

    private readonly double[] errors;

    internal Estimate(double expected, double[] sortedErrors) => (Expected, errors) = (expected, sortedErrors);

    public double Expected { get; }

    /// <summary>The load that is passed with a chance of one less this.</summary>
    public double Quantile(double chance)
    {
        if (errors.Length == 0)
        {
            return Math.Max(0, Expected * (1 + (BlindSpread * ((2 * chance) - 1))));
        }

        var place = chance * (errors.Length - 1);
        var below = (int)place;
        return Math.Max(0, Expected + double.Lerp(errors[below], errors[Math.Min(below + 1, errors.Length - 1)], place - below));
    }

    /// <summary>Equally likely amounts by which the load may pass what is expected, in rising order; none at first.</summary>
    internal ReadOnlySpan<double> Errors => errors;

    /// <summary>A band that holds the load four times in five, and always holds the expected value.</summary>
    /// <remarks>Errors come in runs, so a sample of them is narrower than the next ones will be, and the band is drawn wider.</remarks>
    public (double P10, double P90) Band => (Math.Min(Expected, Quantile(0.088)), Math.Max(Expected, Quantile(0.912)));
}
