using DerCam.Core.Time;
using DerCam.Forecasting.Past;

namespace DerCam.Forecasting.Regression;

/// <summary>
/// The regression for one distance ahead. Each part of the day, on workdays and on others, has weights of its own,
/// which lean on those of the whole week as far as its own cases are few.
/// </summary>
internal sealed class LeadModel
{
    private const int LevelBands = 5;
    private const int LongestShortLead = 4;
    private const double OthersWeight = 0.1;
    private const double PriorCases = 100;
    private const double HalfLifeDays = 365;

    private readonly Part[] parts;
    private readonly Queue<(Moment Target, double Usual, double[] X)> awaited = [];
    private readonly double[] prior;
    private readonly ErrorSample[] byLevel = [.. Enumerable.Range(0, LevelBands).Select(_ => new ErrorSample())];
    private FadingHigh highest;
    private double[]? spare;

    public LeadModel(int lead)
    {
        (Lead, prior) = (lead, Predictors.Prior(lead));
        parts = [.. Enumerable.Range(0, Moment.PartsInWeek).Select(_ => new Part { Weights = prior })];
    }

    /// <summary>Intervals between the first unknown one and the one that is forecast.</summary>
    public int Lead { get; }

    /// <summary>Notes what is known now of the interval that lies this far ahead, to learn from when its value comes.</summary>
    public void Await(in Predictors predictors, in Moment target, Weather? weather)
    {
        var x = spare ?? new double[Predictors.Count];
        awaited.Enqueue((target, predictors.Fill(x, target, weather), x));
        spare = null;
    }

    public void Learn(QuarterHour interval, double? value, bool keepErrors)
    {
        if (!awaited.TryPeek(out var next) || next.Target.Interval != interval)
        {
            return;
        }

        spare = awaited.Dequeue().X;
        if (value - next.Usual is { } surprise)
        {
            var part = parts[next.Target.Part];
            if (keepErrors)
            {
                var predicted = Predict(next.Target, next.X);
                part.Errors.Add(surprise - predicted);
                ErrorsAtLevel(next.Usual + predicted)?.Add(surprise - predicted);
                highest = highest.With(next.Usual + surprise);
            }

            part.Cases.Add(next.X, surprise);
        }
    }

    public double Predict(in Moment target, ReadOnlySpan<double> x)
    {
        var (weights, sum) = (parts[target.Part].Weights, 0.0);
        for (var i = 0; i < weights.Length; i++)
        {
            sum += weights[i] * x[i];
        }

        return sum;
    }

    /// <summary>How far off a forecast of the next hour may be depends most on how busy the building is; any other, on the time.</summary>
    public double[] ErrorsAt(in Moment target, double expected) =>
        ErrorsAtLevel(expected)?.Sorted is { Length: > 0 } alike ? alike : parts[target.Part].Errors.Sorted;

    public void Retrain(double daysSince, double scale)
    {
        var all = new LeastSquares(Predictors.Count);
        foreach (var part in parts)
        {
            part.Cases.Fade(Math.Pow(0.5, daysSince / HalfLifeDays));
            all.Add(part.Cases, 1);
        }

        foreach (var part in parts)
        {
            var cases = new LeastSquares(Predictors.Count);
            cases.Add(all, OthersWeight);
            cases.Add(part.Cases, 1 - OthersWeight);
            part.Weights = cases.Solve(prior, PriorCases, leastSize: 0.02 * scale);
        }
    }

    private ErrorSample? ErrorsAtLevel(double expected) =>
        Lead <= LongestShortLead && highest.Value > 0 ? byLevel[(int)Math.Clamp(LevelBands * expected / highest.Value, 0, LevelBands - 1)] : null;

    private sealed class Part
    {
        public LeastSquares Cases { get; } = new(Predictors.Count);

        public ErrorSample Errors { get; } = new();

        public required double[] Weights { get; set; }
    }
}
