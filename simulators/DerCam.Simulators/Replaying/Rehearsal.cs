using DerCam.Core;
using DerCam.Core.Loads;
using DerCam.Core.Operation;
using DerCam.Core.Time;
using DerCam.Dispatch.Control;

namespace DerCam.Simulators.Replaying;

/// <summary>A replay of what a service has recorded, which shows what control would have made of it.</summary>
public sealed class Rehearsal(LoadHistory history) : ILoadSource
{
    public static IEnumerable<IntervalRecord> Run(Site site, ControlSettings settings, LoadHistory history, QuarterHour from, QuarterHour to) =>
        new Replay(site, settings with { Cycle = Duration.FromSeconds(15) }, new Rehearsal(history)).Run(history.ElectricKw.Start, from, to);

    public Load At(Instant instant) => QuarterHour.Containing(instant) is var at
        ? new(history.ElectricKw[at], history.HeatKw[at], history.CoolingKw[at], history.OutdoorC[at])
        : default;

    public Instant NextChange(Instant instant) => QuarterHour.Containing(instant).End;
}
