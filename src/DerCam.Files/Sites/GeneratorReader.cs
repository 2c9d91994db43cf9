using DerCam.Core.Equipment;
using DerCam.Files.Text;
using DerCam.Files.Yaml;
using static System.FormattableString;

namespace DerCam.Files.Sites;

internal static class GeneratorReader
{
    public const string FractionRemedy = "Write a fraction, not a percentage, on the higher heating value.";

    private const int MostUnits = 100;

    /// <returns>Each generator with its section, where its devices are.</returns>
    public static List<(Generator Generator, Section Section)> Read(Field list)
    {
        var generators = new List<(Generator Generator, Section Section)>();
        foreach (var section in list.List().Select(field => field.Section()))
        {
            var generator = Read(section);
            if (generator.Name != "" && generators.Exists(other => other.Generator.Name == generator.Name))
            {
                section["name"].Report($"Two generators are named {Spelling.Quote(generator.Name)}.", "Rename one, or use 'count' for identical units.");
            }

            generators.Add((generator, section));
        }

        if (generators.Sum(row => row.Generator.Count) > MostUnits)
        {
            list.Report($"The plant has more than {MostUnits} units.", "Check each 'count'.");
            return [];
        }

        return generators;
    }

    private static Generator Read(Section section)
    {
        var ratedKw = section.Need("rated_kw", "65").Number(0.1, 1e6);
        var generator = new Generator
        {
            Name = SiteReader.Name(section.Need("name", "turbine")) ?? "",
            Count = section["count"].Integer(1, MostUnits) ?? 1,
            RatedKw = ratedKw ?? 1,
            MinKw = section.Need("min_kw", "52").Number(0, ratedKw ?? 1e6, "It cannot be negative, or above 'rated_kw'.") ?? 0,
            Efficiency = section.Need("efficiency", "0.2347").Number(0.05, 0.8, FractionRemedy) ?? 0.05,
            HeatPerKw = section["heat_per_kw"].Number(0, 19) ?? 0,
            OmPerKwh = section["om_per_kwh"].Number(0, 1, "Give dollars, not cents, with a decimal point.") ?? 0,
            StartCost = section["start_cost"].Number(0, 1e6) ?? 0,
            StartTime = section["start_time"].Duration("0s", "12h") ?? Duration.Zero,
            MinRun = section["min_run"].Duration("0s", "7d") ?? Duration.Zero,
            MinOff = section["min_off"].Duration("0s", "7d") ?? Duration.Zero,
        };

        if (generator.Efficiency * (1 + generator.HeatPerKw) > 1)
        {
            section["heat_per_kw"].Report(
                "Power and heat together are more than the fuel.",
                Invariant($"At this efficiency, 'heat_per_kw' can be at most {(1 / generator.Efficiency) - 1:0.##}."));
        }

        return generator;
    }
}
