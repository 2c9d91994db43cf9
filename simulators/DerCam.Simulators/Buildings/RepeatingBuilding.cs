using DerCam.Core.Loads;

namespace DerCam.Simulators.Buildings;

/// <summary>A load file that begins again when it ends, for a simulator that is left running.</summary>
public sealed class RepeatingBuilding(LoadTable table) : ILoadSource
{
    public Load At(Instant instant) => table.At(instant - Shift(instant));

    public Instant NextChange(Instant instant) => table.NextChange(instant - Shift(instant)) + Shift(instant);

    private Duration Shift(Instant instant) => (table.End - table.Start) * (long)Math.Floor((instant - table.Start) / (table.End - table.Start));
}
