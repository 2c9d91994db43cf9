using System.Collections.Immutable;
using DerCam.Core.Operation;
using DerCam.Dispatch.Guarding;
using DerCam.Dispatch.Plans;

namespace DerCam.Dispatch.Control;

/// <summary>All that the controller carries from one cycle to the next.</summary>
public sealed record ControllerState(Books Books, RunningInterval Running, ImmutableArray<UnitState> Units)
{
    /// <summary>The plan in force; null while the rules decide.</summary>
    public Plan? Plan => Orders.Plan;

    /// <summary>Why the rules have taken over, if they have.</summary>
    public string? PlanFailure => Orders.Failure;

    public Rule Rule { get; init; }

    /// <summary>The import being held in the running interval; null where no demand charge applies.</summary>
    public double? TargetKw { get; init; }

    /// <summary>Whether the grid meter has been silent for so long that the plant is stopped.</summary>
    public bool MeterLost { get; init; }

    internal Orders Orders { get; init; } = new();

    internal LoadWatch Watch { get; init; }

    internal Instant? BlindSince { get; init; }
}

/// <summary>What outlives a restart. The period's peaks and gas are worked out again from the records.</summary>
/// <param name="Records">In order of time.</param>
/// <param name="Units">By the unit's name.</param>
public sealed record Memory(IReadOnlyList<IntervalRecord> Records, RunningInterval? Running, IReadOnlyDictionary<string, UnitTimer> Units)
{
    public static Memory Of(IReadOnlyList<IntervalRecord> records) => new(records, null, ImmutableDictionary<string, UnitTimer>.Empty);
}

/// <param name="Commands">For each unit; null leaves it alone.</param>
/// <param name="Finished">The interval that ended in this cycle, to be stored.</param>
/// <param name="Request">To be given to the <see cref="Planner"/>, whose answer goes into a later step.</param>
public readonly record struct StepResult(
    ControllerState State,
    ImmutableArray<UnitCommand?> Commands,
    IReadOnlyList<ControlEvent> Events,
    IntervalRecord? Finished,
    DispatchRequest? Request);
