using System.Collections.Immutable;
using DerCam.Core.Equipment;
using DerCam.Dispatch.Rules;

namespace DerCam.Dispatch.Control;

/// <summary>What the plant does with no grid meter: it starts nothing, and makes no more than the building is sure to use.</summary>
internal static class SafeState
{
    public static ImmutableArray<UnitState> Of(Plant plant, ImmutableArray<UnitState> units, double assuredLoadKw, Instant now)
    {
        // A unit that we cannot command may be making anything.
        var roomKw = assuredLoadKw - plant.Units
            .Where((_, unit) => units[unit] is { Trouble: UnitTrouble.Silent or UnitTrouble.Local } or { Available: false, On: true })
            .Sum(unit => unit.Generator.RatedKw);
        foreach (var index in MeritOrder.OfUnits(plant))
        {
            if (units[index] is { On: true, Available: true } unit)
            {
                var kw = Math.Min(unit.SetpointKw, roomKw) is > 0 and var fits && fits >= plant.Units[index].Generator.MinKw ? fits : 0;
                units = units.SetItem(index, unit with { Timer = unit.Timer.Switched(kw > 0, now), SetpointKw = kw });
                roomKw -= kw;
            }
        }

        return units;
    }
}
