using DerCam.Devices;
using DerCam.Dispatch.Control;
using DerCam.Files.Sites;

namespace DerCam.Service;

/// <summary>What one run of the service is given.</summary>
/// <param name="Speed">How many times too fast the clock runs.</param>
public sealed record ServiceSetup(SiteFile File, SiteDevices Devices, TimeProvider Clock, double Speed = 1)
{
    /// <summary>On a fast clock the cycle cannot keep to one simulated second, and covers more.</summary>
    private static readonly TimeSpan ShortestCycle = TimeSpan.FromMilliseconds(50);

    /// <summary>Reads the site file again when it has changed; null where there is no file to watch.</summary>
    public Func<SiteFile>? Reread { get; init; }

    /// <summary>The command line of the solver's own process; null solves in this one.</summary>
    public IReadOnlyList<string>? SolverCommand { get; init; }

    /// <summary>The cycle in real time.</summary>
    internal TimeSpan Tick => TimeSpan.FromSeconds(Math.Max(1 / Speed, ShortestCycle.TotalSeconds));

    /// <summary>The control settings in the clock's time, in which sockets and solvers are slower by the clock's speed.</summary>
    internal ControlSettings Control => File.Control with
    {
        Cycle = Duration.FromTimeSpan(Tick * Speed),
        MaxAge = File.Control.MaxAge * Math.Max(1, Speed / 2),
    };

    internal Instant Now => Instant.FromDateTimeOffset(Clock.GetUtcNow());
}
