using System.Collections.Immutable;
using DerCam.Core.Equipment;
using DerCam.Core.Operation;
using DerCam.Dispatch.Control;
using DerCam.Dispatch.Peaks;

namespace DerCam.Dispatch.Guarding;

/// <summary>What a strategy wants of one group of identical units.</summary>
/// <param name="Run">This many should run, and are started if need be.</param>
/// <param name="Keep">This many may stay on, if they are on already.</param>
/// <param name="OutputKw">The least that they should make together.</param>
internal readonly record struct GroupOrder(int Run, int Keep, double OutputKw);

/// <summary>What a strategy wants now. The guard adds whatever it takes to hold the limit, and has the last word.</summary>
internal sealed record Directive(ImmutableArray<GroupOrder> Groups, Rule Rule, ImportLimit Limit)
{
    /// <summary>The import that generation must leave: nothing, except while shifting demand.</summary>
    public double FloorKw => Rule == Rule.DemandShifting && Limit.ShiftAboveKw is { } kw ? kw : 0;

    public static Directive AllOff(Plant plant) => new([.. plant.Generators.Select(_ => default(GroupOrder))], Rule.Idle, default);

    /// <summary>Leaves the plant as it was found, for the moment between a restart and its first plan.</summary>
    public static Directive Hold(Plant plant, ImmutableArray<UnitState> units)
    {
        var groups = plant.Generators.Select((generator, group) => new GroupOrder(
            0, generator.Count, units.Where((unit, index) => unit.Available && plant.Units[index].Group == group).Sum(unit => unit.SetpointKw)));
        return new([.. groups], Rule.Idle, default);
    }
}
