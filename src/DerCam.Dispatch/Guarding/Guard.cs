using System.Collections.Immutable;
using DerCam.Core.Equipment;
using DerCam.Core.Loads;
using DerCam.Core.Operation;
using DerCam.Core.Time;
using DerCam.Dispatch.Control;
using DerCam.Dispatch.Rules;

namespace DerCam.Dispatch.Guarding;

/// <summary>
/// Carries out a directive against what is really happening. In rising priority it follows the strategy, holds the
/// running interval's mean import at its limit, keeps run and rest times, and never exports. It never waits for the solver.
/// </summary>
internal sealed class Guard(Plant plant, Duration cycle)
{
    private const double LastCallSeconds = 120;

    private readonly int[] meritOrder = MeritOrder.OfUnits(plant);

    /// <param name="import">The running interval's import so far.</param>
    /// <param name="ruleBefore">The reason to give for a unit that only serves out its minimum run.</param>
    public (ImmutableArray<UnitState> Units, Rule Rule) Step(
        ImmutableArray<UnitState> units, Directive directive, LoadWatch watch, Mean import, Rule ruleBefore, Instant now)
    {
        var secondsLeft = (QuarterHour.Containing(now).End - now).TotalSeconds;
        var owedKwSeconds = Owed(directive.Limit.CapKw, watch.BelievedKw + watch.MarginKw, import, secondsLeft);
        if (owedKwSeconds <= 0 && IsAtRest(units, directive))
        {
            return (units, directive.Rule == Rule.DemandShifting ? Rule.DemandShifting : Rule.Idle);
        }

        var lineup = new Lineup(plant, meritOrder, units, now, secondsLeft);
        var roomKw = watch.BelievedKw - watch.MarginKw - directive.FloorKw;
        lineup.Follow(directive.Groups, roomKw);
        var forDemand = lineup.Cover(owedKwSeconds, roomKw, directive.Limit.PricePerKw, cycle);
        lineup.ShedTo(watch.LoadKw);

        // Unlike a start, a setpoint is free and takes effect at once: it follows spikes, and needs no margin until the end.
        var comingKw = watch.LoadKw + (secondsLeft <= LastCallSeconds ? watch.MarginKw : 0);
        owedKwSeconds = Owed(directive.Limit.CapKw, comingKw, import, secondsLeft);
        forDemand |= lineup.Load(directive.Groups, owedKwSeconds, watch.LoadKw - directive.FloorKw, watch.SwingKw);

        var rule =
            directive.Rule == Rule.DemandShifting ? Rule.DemandShifting
            : !lineup.AnyOn ? Rule.Idle
            : forDemand ? Rule.DemandReduction
            : directive.Rule == Rule.Idle ? ruleBefore
            : directive.Rule;
        return (lineup.ToStates(), rule);
    }

    /// <summary>The energy that the units must still make in this interval for its mean import to end at the cap.</summary>
    private static double Owed(double? capKw, double comingKw, Mean import, double secondsLeft)
    {
        if (capKw is null)
        {
            return 0;
        }

        // Time that nobody saw, before a start-up, is taken to have used its share of the cap and no more.
        var allowed = capKw.Value * (import.Seconds + secondsLeft);
        return import.Sum + (comingKw * secondsLeft) - allowed;
    }

    private static bool IsAtRest(ImmutableArray<UnitState> units, Directive directive) =>
        !units.Any(unit => unit.On || unit.ForcedOn is not null) && !directive.Groups.Any(group => group.Run > 0);
}
