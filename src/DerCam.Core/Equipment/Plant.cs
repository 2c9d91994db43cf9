using System.Collections.Immutable;

namespace DerCam.Core.Equipment;

/// <summary>One physical generating unit.</summary>
/// <param name="Group">The place of its generator in <see cref="Plant.Generators"/>.</param>
public sealed record Unit(string Name, int Group, Generator Generator);

/// <summary>The site's equipment. It may not export.</summary>
public sealed class Plant(IReadOnlyList<Generator> generators, Boiler boiler)
{
    public ImmutableArray<Generator> Generators { get; } = [.. generators];

    public Boiler Boiler => boiler;

    /// <summary>Readings, commands and timers are all listed in this order.</summary>
    public ImmutableArray<Unit> Units { get; } =
    [
        .. generators.SelectMany((generator, group) =>
            Enumerable.Range(1, generator.Count).Select(number => new Unit($"{generator.Name}-{number}", group, generator))),
    ];

    public double CapacityKw { get; } = generators.Sum(generator => generator.Count * generator.RatedKw);

    /// <summary>Gas for the generators and the boiler together. Recovered heat above the heat load is vented.</summary>
    public double GasKw(ReadOnlySpan<double> unitKw, double? heatLoadKw)
    {
        double fuelKw = 0, recoveredKw = 0;
        for (var unit = 0; unit < unitKw.Length; unit++)
        {
            fuelKw += unitKw[unit] / Units[unit].Generator.Efficiency;
            recoveredKw += unitKw[unit] * Units[unit].Generator.HeatPerKw;
        }

        return fuelKw + (heatLoadKw > recoveredKw ? boiler.GasKw(heatLoadKw.Value - recoveredKw) : 0);
    }
}
