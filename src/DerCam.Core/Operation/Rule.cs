namespace DerCam.Core.Operation;

/// <summary>Why the plant does what it does: the four activities of CEC-500-2014-089, section 2.4, in rising priority.</summary>
public enum Rule
{
    Idle,
    ThermalReplacement,
    ElectricReplacement,
    DemandReduction,
    DemandShifting,
}

/// <summary>The names that files, the database and telemetry use. Scripts rely on them.</summary>
public static class RuleNames
{
    private static readonly string[] Names = ["idle", "thermal_replacement", "electric_replacement", "demand_reduction", "demand_shifting"];

    public static string Name(this Rule rule) => Names[(int)rule];

    public static Rule Parse(string name) => (Rule)Math.Max(0, Array.IndexOf(Names, name));
}
