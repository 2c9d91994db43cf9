using DerCam.Core.Equipment;

namespace DerCam.Dispatch.Rules;

/// <summary>The order in which generators are called on when no plan says otherwise: the most efficient first.</summary>
internal static class MeritOrder
{
    public static int[] Of(IReadOnlyList<Generator> generators) =>
        [.. Enumerable.Range(0, generators.Count).OrderByDescending(i => generators[i].Efficiency).ThenBy(i => generators[i].OmPerKwh)];

    public static int[] OfUnits(Plant plant) =>
        [.. Of(plant.Generators).SelectMany(group => Enumerable.Range(0, plant.Units.Length).Where(unit => plant.Units[unit].Group == group))];
}
