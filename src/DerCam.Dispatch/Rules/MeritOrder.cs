using DerCam.Core.Equipment;

namespace DerCam.Dispatch.Rules;

/// <summary>The order in which generators are called on when no plan says otherwise: the most efficient first.</summary>
internal static class MeritOrder
{
    public static int[] OfGroups(Plant plant) =>
        [.. plant.Generators.Index().OrderByDescending(group => group.Item.Efficiency).ThenBy(group => group.Item.OmPerKwh).Select(group => group.Index)];

    public static int[] OfUnits(Plant plant) =>
        [.. OfGroups(plant).SelectMany(group => plant.Units.Index().Where(unit => unit.Item.Group == group).Select(unit => unit.Index))];
}
