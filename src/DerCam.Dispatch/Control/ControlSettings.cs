namespace DerCam.Dispatch.Control;

public enum ControlMode
{
    /// <summary>Reads, records and plans, and writes nothing to any device.</summary>
    Monitor,
    Control,
}

public enum Strategy
{
    Milp,
    Rules,

    /// <summary>Keeps every unit off.</summary>
    Off,
}

public sealed record ControlSettings
{
    public ControlMode Mode { get; init; }

    public Strategy Strategy { get; init; }

    public Duration Cycle { get; init; } = Duration.FromSeconds(1);

    public Duration SolverTimeLimit { get; init; } = Duration.FromSeconds(20);

    /// <summary>A reading older than this is unknown. It is at least two cycles.</summary>
    public Duration MaxAge { get => Duration.Max(field, Cycle * 2); init; } = Duration.FromSeconds(5);

    /// <summary>A plan that has not come by then is late, and the rules take over.</summary>
    internal Duration PlanDeadline => SolverTimeLimit + MaxAge;

    /// <summary>How long a unit may take to show a command, and how long the plant is held as it is without its grid meter.</summary>
    internal Duration Patience => Duration.Max(Duration.FromSeconds(30), MaxAge * 2);
}
