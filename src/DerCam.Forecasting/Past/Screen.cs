using DerCam.Core.Time;

namespace DerCam.Forecasting.Past;

/// <summary>Keeps a meter's faults out of what is learnt. It judges each value by the past alone.</summary>
/// <param name="mayRest">Whether the quantity may be zero, or stay the same for hours, as heat does in summer.</param>
internal sealed class Screen(bool mayRest)
{
    private const int LongestStill = 6 * QuarterHour.PerHour;
    private const int LongestOddity = 2 * QuarterHour.PerHour;
    private const double MostRise = 3;

    private double? last;
    private FadingHigh highest;
    private int known;
    private int changes;
    private int still;
    private int odd;

    /// <returns>The value, or null if it is unknown, stuck, a dropout or a wild spike.</returns>
    public double? Pass(double? reading)
    {
        if (reading is not { } value)
        {
            return null;
        }

        (still, last, known) = (value == last ? still + 1 : 0, value, known + 1);

        // A level far above any before is believed once it has lasted, since buildings do get new machines.
        odd = known > QuarterHour.PerWeek && highest.Value > 0 && value > MostRise * highest.Value ? odd + 1 : 0;
        if (odd is > 0 and <= LongestOddity || (!mayRest && ((value == 0 && highest.Value > 0) || (still >= LongestStill && IsLively))))
        {
            return null;
        }

        (highest, changes) = (highest.With(value), changes + (still == 0 ? 1 : 0));
        return value;
    }

    /// <summary>A load that steps between a few levels, as a made-up one does, is not stuck when it holds one.</summary>
    private bool IsLively => changes > known / 8;
}
