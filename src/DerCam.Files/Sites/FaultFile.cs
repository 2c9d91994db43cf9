using DerCam.Core.Equipment;
using DerCam.Core.Operation;
using DerCam.Files.Text;
using DerCam.Files.Yaml;

namespace DerCam.Files.Sites;

/// <summary>A script of faults for a simulated plant.</summary>
public static class FaultFile
{
    private const int Format = 1;

    /// <param name="span">The time over which random faults are drawn.</param>
    public static IReadOnlyList<ScriptedFault> Read(string path, Plant plant, Interval span) => YamlFile.Open(path).Read(Format, top =>
    {
        var seed = top["seed"].Integer(0, 1_000_000) ?? 1;
        return top.Need("faults", "[{kind: trip, device: turbine-1, at: 2026-07-01T12:00-07:00, lasts: 4h}]").List()
            .SelectMany((field, index) => Row(field.Section(), plant, span, (1000 * seed) + index)).ToList();
    });

    private static IEnumerable<ScriptedFault> Row(Section row, Plant plant, Interval span, int seed)
    {
        var kind = row.Need("kind", "trip").Choice<FaultKind>();
        var lasts = row.Need("lasts", "4h").Duration("1s", "366d");
        var perMonth = row["per_month"].Number(0.01, 1000);
        var at = (row["per_month"].IsGiven ? row["at"] : row.Need("at", "2026-07-01T12:00-07:00"))
            .Parse(Values.Time, "a time with its offset", Values.TimeRemedy);
        if (at is not null && perMonth is not null)
        {
            row.Report("The fault has both a time and a rate.", "Keep either 'at' or 'per_month'.");
        }

        // A fault at a given time must say which device has it, unless only one can.
        var devices = ScriptedFault.DevicesFor(kind ?? FaultKind.Lost, plant);
        var named = (at is not null && devices.Count != 1 ? row.Need("device", "turbine-1") : row["device"]).Choice([.. devices]);
        devices = named is null ? devices : [named];
        return (kind, lasts, at, perMonth) switch
        {
            ({ } what, { } length, { } start, _) when devices.Count == 1 => [new(what, devices[0], new(start, start + length))],
            ({ } what, { } length, null, { } rate) => ScriptedFault.AtRandom(what, devices, rate, length, span, seed),
            _ => [],
        };
    }
}
