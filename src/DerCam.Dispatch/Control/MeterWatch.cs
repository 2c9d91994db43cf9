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

    private double MadeKwThen { get; init; }

    /// <summary>Output that has come since the meter last moved. Added to an old reading, it would pass for more load.</summary>
    public double UnseenRiseKw { get; private init; }

    /// <summary>Since when the generators' output has differed from what it was when the meter last moved.</summary>
    private Instant? DeafSince { get; init; }

    /// <param name="knownKw">The highest load or import on record; 0 if there is none.</param>
    public MeterWatch See(Observation seen, double knownKw, double capacityKw, ControlSettings settings, Instant now)
    {
        if (seen.GridKw is not { } kw)
        {
            return this with { Trouble = MeterTrouble.Lost };
        }

        var highestKw = Math.Max(HighestKw, knownKw);
        var mostKw = settings.Safety.MostImportKw ?? (highestKw > 0 ? MostRise * Math.Max(highestKw + capacityKw, 100) : double.MaxValue);
        if (Math.Abs(kw) > mostKw || seen.Load.ElectricKw < -SlackKw)
        {
            return this with { Trouble = Math.Abs(kw) > mostKw ? MeterTrouble.Implausible : MeterTrouble.Unbalanced };
        }

        // A counter that goes missing for a poll, or comes back, has not moved.
        var kwh = seen.ImportKwh ?? Last.Kwh;
        if (ChangedAt == default || kw != Last.Kw || kwh - Last.Kwh is not (null or 0))
        {
            return new(MeterTrouble.None, Math.Max(HighestKw, Math.Abs(kw))) { Last = (kw, kwh), ChangedAt = now, MadeKwThen = seen.MadeKw };
        }

        var deafSince = Math.Abs(seen.MadeKw - MadeKwThen) > SlackKw ? DeafSince ?? now : (Instant?)null;
        var still = now - ChangedAt;
        var isFrozen = Trouble == MeterTrouble.Frozen
            || now - deafSince > settings.MaxAge * 2
            || (still > settings.Safety.FrozenAfter && (kw * still.TotalHours > VisibleKwh || still > LongestStill));
        return this with
        {
            Trouble = isFrozen ? MeterTrouble.Frozen : MeterTrouble.None,
            Last = (kw, kwh),
            DeafSince = deafSince,
            UnseenRiseKw = Math.Max(0, seen.MadeKw - MadeKwThen),
        };
    }

    /// <summary>The readings without what is not to be believed.</summary>
    public Readings Filter(Readings readings) => Trouble is MeterTrouble.None or MeterTrouble.Lost
        ? readings
        : readings with { GridKw = default(Reading).Failed(Quality.Invalid), ImportKwh = default(Reading).Failed(Quality.Invalid) };
}
