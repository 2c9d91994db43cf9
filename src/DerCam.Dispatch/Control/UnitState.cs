using DerCam.Core.Equipment;

namespace DerCam.Dispatch.Control;

/// <summary>Whether a unit was last told to run, and when. Minimum run and rest are counted from here.</summary>
public readonly record struct UnitTimer(bool On, Instant Since);

/// <param name="Available">Whether the unit answers, is healthy, and takes our commands.</param>
public readonly record struct UnitState(UnitTimer Timer, double SetpointKw = 0, bool Available = false)
{
    public bool On => Timer.On;

    /// <summary>A unit that stopped or failed to start by itself is left alone until then.</summary>
    internal Instant RetryAt { get; init; }

    internal Instant ProducesAt(Generator generator) => Timer.Since + generator.StartTime;

    internal Instant MayStopAt(Generator generator) => Timer.Since + generator.MinRun;

    internal Instant MayStartAt(Generator generator) => Timer.Since + generator.MinOff;
}
