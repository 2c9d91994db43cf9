using System.Collections.Immutable;
using DerCam.Core.Equipment;
using DerCam.Core.Operation;

namespace DerCam.Dispatch.Control;

/// <summary>Keeps what the controller believes of each unit in line with what the unit reports.</summary>
internal sealed class UnitTracker(Plant plant, ControlSettings settings)
{
    private static readonly Duration RetryDelay = Duration.FromMinutes(5);

    private readonly Duration maxAge = settings.MaxAge;
    private readonly Duration patience = settings.Patience;

    public ImmutableArray<UnitState> Follow(ImmutableArray<UnitState> units, Readings readings, Instant now, List<ControlEvent> events)
    {
        for (var index = 0; index < units.Length; index++)
        {
            var (unit, before, reading) = (plant.Units[index], units[index], readings.Units[index]);
            var (after, trouble) = Follow(unit.Generator, before, reading, now);
            if (after == before)
            {
                continue;
            }

            units = units.SetItem(index, after);
            if (after.Available != before.Available)
            {
                events.Add(after.Available
                    ? new(EventKind.UnitAvailable, $"{unit.Name} is available and {(after.On ? "running" : "off")}")
                    : new(EventKind.UnitUnavailable, $"{unit.Name} {trouble}"));
            }
        }

        return units;
    }

    /// <summary>
    /// The load that the grid and our units share. A unit that we cannot command is, to us, part of the building;
    /// so is one that is still producing well after it was told to stop.
    /// </summary>
    public double? SharedLoadKw(ImmutableArray<UnitState> units, Readings readings, Instant now)
    {
        var loadKw = readings.GridKw.Since(now - maxAge);
        for (var index = 0; index < units.Length; index++)
        {
            if (units[index] is { Available: true } unit && (unit.On || now - unit.Timer.Since <= patience))
            {
                loadKw += readings.Units[index].PowerKw.LastValue;
            }
        }

        return loadKw;
    }

    private (UnitState State, string? Trouble) Follow(Generator generator, UnitState state, UnitReading reading, Instant now)
    {
        if (reading.Phase == UnitPhase.Unknown || reading.PowerKw.Since(now - maxAge) is not { } kw)
        {
            return (state with { Available = false }, "does not answer");
        }

        var isOn = reading.Phase is UnitPhase.Starting or UnitPhase.Running;
        var inCharge = settings.Mode == ControlMode.Control && state.Available;
        var trouble =
            reading.Phase == UnitPhase.Faulted ? $"has a fault{(reading.Fault is { } number ? $" (number {number})" : "")}"
            : !reading.Remote && settings.Mode == ControlMode.Control ? "is under local control"
            : null;

        if (inCharge && trouble is null)
        {
            return state.On && !isOn && now - state.Timer.Since > patience
                ? (new(new(false, now)) { RetryAt = now + RetryDelay }, "is not running, although it was told to")
                : (state, null);
        }

        // Adopt the unit as it is. One found running may have only just started, so its minimum run begins again.
        var since = reading.Phase == UnitPhase.Running ? now - generator.StartTime : now;
        return (state with
        {
            Timer = isOn == state.On ? state.Timer : new(isOn, since),
            SetpointKw = isOn ? Math.Clamp(kw, generator.MinKw, generator.RatedKw) : 0,
            Available = trouble is null && now >= state.RetryAt,
        }, trouble);
    }
}
