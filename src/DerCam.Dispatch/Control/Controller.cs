using System.Collections.Immutable;
using DerCam.Core;
using DerCam.Core.Operation;
using DerCam.Core.Time;
using DerCam.Dispatch.Guarding;
using DerCam.Dispatch.Plans;

namespace DerCam.Dispatch.Control;

/// <summary>
/// The control cycle as a pure step, with no clock, socket or file. The service feeds it from Modbus and the wall clock,
/// replay from the simulator and a virtual clock.
/// </summary>
public sealed class Controller(Site site, ControlSettings settings)
{
    private readonly IntervalMeter meter = new(site.Plant, settings);
    private readonly UnitTracker tracker = new(site.Plant, settings);
    private readonly Dispatcher dispatcher = new(site, settings);
    private readonly Guard guard = new(site.Plant, settings.Cycle);

    public ControllerState Begin(Memory memory, Instant now)
    {
        // An interval that a restart interrupted is taken up again; the first step closes it if its time is over.
        var interval = QuarterHour.Containing(now);
        var running = memory.Running is { } stored && stored.Interval <= interval ? stored : new(interval, now);
        var books = Books.Open(site, memory.Records, running.Interval);
        var units = site.Plant.Units.Select(unit => new UnitState(memory.Units.GetValueOrDefault(unit.Name)));
        return new(books, running, [.. units]) { Orders = dispatcher.WithLimits(new(), books, running.Interval) };
    }

    /// <param name="outcome">The planner's answer to an earlier request, in the first cycle after it came.</param>
    public StepResult Step(ControllerState state, Readings readings, Instant now, PlanOutcome? outcome = null)
    {
        var events = new List<ControlEvent>();
        var seen = Observation.Of(site.Plant, readings, now - settings.MaxAge);
        var trust = state.Meter.See(seen, state.Books.HighestKw, site.Plant.CapacityKw, settings, now);
        if (trust.Trouble != MeterTrouble.None)
        {
            readings = trust.Filter(readings);
            seen = Observation.Of(site.Plant, readings, now - settings.MaxAge);

            // A frozen meter was believed for a while, so what its counter showed last is older than it seemed.
            state = trust.Trouble == MeterTrouble.Frozen ? state with { Running = state.Running with { CounterAtStartKwh = null, Counter = null } } : state;
        }

        // The counter was read a moment ago. Left as it is, a slow poll would move energy from one interval into the next.
        var sinceReadKwh = Math.Max(0, seen.GridKw ?? 0) * (now - readings.ImportKwh.TakenAt).TotalHours;
        var (running, finished, missed) = meter.Advance(state.Running, seen with { ImportKwh = seen.ImportKwh + sinceReadKwh }, now);
        var units = tracker.Follow(state.Units, state.Overrides, readings, now, events);
        var (books, orders) = (state.Books, events.Count > 0 ? state.Orders with { Due = true } : state.Orders);
        if (finished is not null)
        {
            books = books.Enter(site, [finished, .. missed], running.Interval);
            orders = dispatcher.WithLimits(orders with { Due = true }, books, running.Interval);
        }

        if (tracker.SharedLoadKw(units, readings, now) - trust.UnseenRiseKw is not { } loadKw)
        {
            var blind = WithoutMeter(state with { Books = books, Running = running, Units = units, Orders = orders, Meter = trust }, now, events);
            return new(blind, Commands(blind.Units), events, finished, null) { Missed = missed };
        }

        if (state.MeterLost)
        {
            events.Add(new(EventKind.MeterRestored, "The grid meter is back"));
        }

        var watch = state.Watch.See(loadKw, orders.ExpectedHighKw, now);
        var load = seen.Load with { ElectricKw = watch.BelievedKw };
        orders = watch.HasJustConfirmedJump ? orders with { Due = true } : orders;
        (orders, var request) = dispatcher.Step(orders, books, units, load, outcome, now, events);

        var directive = orders.Plan?.Directive(site.Plant, orders.Limit, watch.BelievedKw, now, settings.Cycle) ?? orders.ByRules;

        // Between a restart and its first plan the plant is left exactly as it was found, unless it exports.
        var (guarded, rule) = directive is null && seen.GridKw >= 0
            ? (units, state.Rule)
            : guard.Step(units, directive ?? Directive.Hold(site.Plant, units), watch, meter.Import(running), state.Rule, now);
        if (settings.Mode == ControlMode.Control)
        {
            running = Record(running, Switch(units, guarded, rule.Name(), events), rule, directive?.Limit.CapKw);
            units = guarded;
        }

        var exportingSince = seen.GridKw < -1 ? state.ExportingSince ?? now : (Instant?)null;
        var next = new ControllerState(books, running, units)
        {
            Overrides = state.Overrides,
            Orders = orders,
            Watch = watch,
            Meter = trust,
            Rule = rule,
            TargetKw = directive?.Limit.CapKw,
            ExportingSince = exportingSince,
            IsExporting = now - exportingSince > settings.Patience,
        };
        return new(next, Commands(units), events, finished, request) { Missed = missed };
    }

    /// <summary>With no way to know whether it exports, the plant is held for a moment and then put in its safe state.</summary>
    private ControllerState WithoutMeter(ControllerState state, Instant now, List<ControlEvent> events)
    {
        var since = state.BlindSince ?? now;
        state = state with { BlindSince = since, Orders = state.Orders with { Due = true, AskedAt = null } };
        if (now - since <= settings.Safety.MeterGrace)
        {
            return state;
        }

        if (!state.MeterLost)
        {
            events.Add(new(EventKind.MeterLost, Alarms.Of(state.Meter.Trouble).Message.TrimEnd('.')));
        }

        var units = settings.Mode == ControlMode.Control ? SafeState.Of(site.Plant, state.Units, settings.Safety.AssuredLoadKw, now) : state.Units;
        Switch(state.Units, units, "no grid meter", events);
        return state with { Units = units, Rule = units.Any(unit => unit.On) ? state.Rule : Rule.Idle, Watch = default, IsExporting = false, MeterLost = true };
    }

    private PlantUse Switch(ImmutableArray<UnitState> before, ImmutableArray<UnitState> after, string why, List<ControlEvent> events)
    {
        var use = default(PlantUse);
        for (var index = 0; index < before.Length; index++)
        {
            var unit = site.Plant.Units[index];
            if (after[index].On && !before[index].On)
            {
                events.Add(new(EventKind.UnitStarted, $"Starting {unit.Name} ({why})"));
                use += new PlantUse(1, StartCost: unit.Generator.StartCost);
            }
            else if (before[index].On && !after[index].On)
            {
                events.Add(new(EventKind.UnitStopped, $"Stopping {unit.Name} ({why})"));
            }
        }

        return use;
    }

    private static RunningInterval Record(RunningInterval running, PlantUse use, Rule rule, double? targetKw) =>
        use.Starts == 0 && rule <= running.Rule && targetKw == running.TargetKw
            ? running
            : running with { Plant = running.Plant + use, Rule = rule > running.Rule ? rule : running.Rule, TargetKw = targetKw };

    private ImmutableArray<UnitCommand?> Commands(ImmutableArray<UnitState> units) => ImmutableArray.CreateRange(
        units,
        static (unit, mode) => mode != ControlMode.Control ? null
            : unit.Available ? new(unit.On, unit.SetpointKw)
            : unit.IsHeldOff ? new(false, 0)
            : (UnitCommand?)null,
        settings.Mode);
}
