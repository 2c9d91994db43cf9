namespace DerCam.Forecasting.Past;

/// <summary>The highest of a series of quarter-hour values, forgotten by half in two months.</summary>
internal readonly record struct FadingHigh(double Value)
{
    public FadingHigh With(double next) => new(Math.Max(next, Value * 0.99988));
}
