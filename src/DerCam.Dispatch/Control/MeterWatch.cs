using DerCam.Core.Operation;

namespace DerCam.Dispatch.Control;

public enum MeterTrouble
{
    None,
    Lost,

    /// <summary>It answers, with a value that has stopped following the site.</summary>
    Frozen,

    /// <summary>It shows far more than the site could draw.</summary>
    Implausible,

    /// <summary>It shows more export than the generators make, as a meter that is wired backwards does.</summary>
    Unbalanced,
}

/// <summary>Decides whether the grid meter is to be believed. One that is not is treated as lost.</summary>
internal readonly record struct MeterWatch(MeterTrouble Trouble, double HighestKw)
{
    /// <summary>A counter that should have moved this far would show it, however coarse it is.</summary>
    private const double VisibleKwh = 1;

    /// <summary>Rules of thumb for what cannot be a real change.</summary>
    private const double MostRise = 10, SlackKw = 5;

    /// <summary>A reading too near zero to move the counter gets this long, which outlasts the rows of an hourly load file.</summary>
    private static readonly Duration LongestStill = Duration.FromMinutes(65);

    private (double Kw, double? Kwh) Last { get; init; }

    private Instant ChangedAt { get; init; }

    private double? GeneratorKwThen { get; init; }

    /// <summary>Since when the generators' output has differed from what it was when the meter last moved.</summary>
    private Instant? DeafSince { get; init; }

    /// <param name="sizeKw">The highest load that is known of, and the plant's capacity.</param>
    public MeterWatch See(Observation seen, double sizeKw, ControlSettings settings, Instant now)
    {
        if (seen.GridKw is not { } kw)
        {
            return this with { Trouble = MeterTrouble.Lost };
        }

        var mostKw = settings.Safety.MostImportKw ?? (HighestKw > 0 ? MostRise * Math.Max(HighestKw, Math.Max(sizeKw, 100)) : double.MaxValue);
        if (Math.Abs(kw) > mostKw || seen.Load.ElectricKw < -SlackKw)
        {
            return this with { Trouble = Math.Abs(kw) > mostKw ? MeterTrouble.Implausible : MeterTrouble.Unbalanced };
        }

        if (ChangedAt == default || (kw, seen.ImportKwh) != Last)
        {
            return new(
                MeterTrouble.None, Math.Max(HighestKw, Math.Abs(kw)))
            { Last = (kw, seen.ImportKwh), ChangedAt = now, GeneratorKwThen = seen.GeneratorKw };
        }

        var deafSince = seen.GeneratorKw - GeneratorKwThen is > SlackKw or < -SlackKw ? DeafSince ?? now : (Instant?)null;
        var still = now - ChangedAt;
        var isFrozen = Trouble == MeterTrouble.Frozen
            || now - deafSince > settings.MaxAge * 2
            || (still > settings.Safety.FrozenAfter && (kw * still.TotalHours > VisibleKwh || still > LongestStill));
        return this with { Trouble = isFrozen ? MeterTrouble.Frozen : MeterTrouble.None, DeafSince = deafSince };
    }

    /// <summary>The readings without what is not to be believed.</summary>
    public Readings Filter(Readings readings) => Trouble is MeterTrouble.None or MeterTrouble.Lost
        ? readings
        : readings with { GridKw = default(Reading).Failed(Quality.Invalid), ImportKwh = default(Reading).Failed(Quality.Invalid) };
}
