namespace DerCam.Core.Equipment;

/// <summary>Makes whatever heat the generators do not. It follows the building by itself and takes no commands.</summary>
public sealed record Boiler(double Efficiency)
{
    /// <summary>The boiler of CEC-500-2014-089, assumed where a site file describes none.</summary>
    public static Boiler Typical { get; } = new(0.9);

    public double GasKw(double heatKw) => heatKw / Efficiency;
}
