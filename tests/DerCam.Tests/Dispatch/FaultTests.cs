using DerCam.Core.Operation;
using DerCam.Core.Time;
using DerCam.Dispatch.Control;

namespace DerCam.Tests.Dispatch;

/// <summary>Two turbines in a winter month with 300 kW on record, and scripted faults counted in minutes.</summary>
public class FaultTests
{
    private static readonly QuarterHour Start = At(1, 24, 10);

    [Theory]
    [InlineData(FaultKind.Lost, "grid_meter_lost")]
    [InlineData(FaultKind.Frozen, "grid_meter_frozen")]
    [InlineData(FaultKind.Implausible, "grid_meter_implausible")]
    [InlineData(FaultKind.Reversed, "grid_meter_unbalanced")]
    public void A_meter_that_cannot_be_trusted_stops_the_plant_until_it_can_and_sets_no_false_peak(FaultKind kind, string alarm)
    {
        var rig = Bench(Fault(kind, "grid", 20, 40));

        Assert.Equal(0, rig.Run(350, 23).OutputKw);
        Assert.Equal([alarm], rig.Alarms);
        Assert.InRange(rig.Run(350, 17).Run(420, 35).OutputKw, 52, 130);
        Assert.All(rig.Recorded.Zip(rig.Truth), pair => Assert.InRange(pair.First.GridKw ?? 0, 0, pair.Second.GridKw.Value + 0.1));
    }

    [Theory]
    [InlineData(FaultKind.Frozen)]
    [InlineData(FaultKind.Lost)]
    public void A_units_own_output_on_top_of_an_old_reading_does_not_pass_for_more_load(FaultKind kind)
    {
        var rig = Bench(Fault(kind, "grid", 20 + (0.5 / 60), 40));
        Reading last = default;
        rig.Wire = readings => readings with { GridKw = last = readings.GridKw.LastValue is null ? last.Failed(Quality.Lost) : readings.GridKw };

        // The last reading is of a load 4 kW higher, which the ten minutes that are left call for 4 kW more to meet.
        var beforeKw = rig.Run(354, 20).OutputKw;
        var highestKw = Enumerable.Range(0, 25).Max(_ => rig.Run(358, 1 / 60.0).OutputKw);

        Assert.InRange(highestKw - beforeKw, 0, 5.5);
    }

    [Fact]
    public void A_meter_that_freezes_across_a_boundary_and_misses_polls_stays_frozen_and_sets_no_peak()
    {
        var rig = Bench(Fault(FaultKind.Frozen, "grid", 13.5, 20));
        rig.Wire = readings => rig.Plant.Now.ToUnixTimeSeconds() % 50 == 7 ? readings with { ImportKwh = readings.ImportKwh.Failed(Quality.Lost) } : readings;

        rig.Run(290, 31);

        Assert.Single(rig.Events, happened => happened.Kind == EventKind.MeterRestored);
        Assert.Equal(300, rig.State.Books.Ledger.PeaksKw[0]);
    }

    [Fact]
    public void An_implausible_reading_is_not_believed_for_being_the_first() =>
        Assert.Equal(["grid_meter_implausible"], Bench(Fault(FaultKind.Implausible, "grid", 0, 60)).Run(250, 16).Alarms);

    [Fact]
    public void A_unit_that_will_not_stop_uses_up_the_assured_load()
    {
        UnitState[] units = [new(new(true, default), 60) { Trouble = UnitTrouble.Waiting }, new(new(true, default), 60, Available: true)];

        Assert.False(SafeState.Of(SiteWith(C65 with { Count = 2 }).Plant, [.. units], assuredLoadKw: 70, Start.Start)[1].On);
    }

    [Fact]
    public void A_reversed_meter_raises_its_alarm_before_any_start()
    {
        var rig = Bench(Fault(FaultKind.Reversed, "grid", 0, 60)).Run(450, 20);

        Assert.Equal((0, "grid_meter_unbalanced"), (rig.Starts, Assert.Single(rig.Alarms)));
    }

    [Theory]
    [InlineData(51, 0)]
    [InlineData(60, 60)]
    [InlineData(120, 120)]
    public void Without_the_meter_the_plant_makes_no_more_than_the_assured_load(double assuredKw, double outputKw)
    {
        var settings = new ControlSettings { Mode = ControlMode.Control, Safety = new() { AssuredLoadKw = assuredKw } };

        Assert.Equal(outputKw, Bench(settings, Fault(FaultKind.Lost, "grid", 5, 60)).Run(500, 10).OutputKw);
    }

    [Theory]
    [InlineData(FaultKind.Trip, "unit_faulted/turbine-1")]
    [InlineData(FaultKind.Lost, "unit_lost/turbine-1")]
    [InlineData(FaultKind.LocalControl, "unit_local/turbine-1")]
    [InlineData(FaultKind.RefusedWrite, "write_refused/turbine-1")]
    [InlineData(FaultKind.LapsedLogin, "login_failed/turbine-1")]
    public void The_other_unit_holds_the_peak_for_one_that_cannot_be_commanded(FaultKind kind, string alarm)
    {
        var rig = Bench(Fault(kind, "turbine-1", 0, 120)).Run(340, 45);

        Assert.Contains(alarm, rig.Alarms);
        Assert.Equal([false, true], rig.Plant.Turbines.Select(turbine => turbine.IsStarted));
        Assert.All(rig.Truth, interval => Assert.InRange(interval.GridKw.Value, 0, 300.5));
    }

    [Fact]
    public void A_unit_that_keeps_tripping_is_restarted_twice_and_then_locked_out_across_a_restart()
    {
        var rig = Bench([.. Enumerable.Range(0, 9).Select(trip => Fault(FaultKind.Trip, "turbine-1", 10 + (20 * trip), 11 + (20 * trip)))]);

        rig.Run(430, 2).Run(700, 178).Restart(Rig.After(Start, 250, 300), minutesDown: 1);
        rig.Run(800, 10);

        Assert.Equal(3, rig.Events.Count(happened => happened.Message.StartsWith("Starting turbine-1", StringComparison.Ordinal)));
        Assert.Equal(UnitTrouble.LockedOut, rig.State.Units[0].Trouble);
        rig.State = rig.State.Unlock(0);
        Assert.Equal(130, rig.Run(900, 10).OutputKw);
    }

    [Fact]
    public void A_unit_that_ignores_a_lower_setpoint_while_the_site_exports_is_stopped()
    {
        var rig = Bench().Run(500, 5).Run(60, 0.1);
        var stuck = rig.Plant.Turbines.Single(turbine => turbine.IsStarted);

        for (var second = 0; second < 40; second++)
        {
            stuck.DemandKw = 65;
            rig.Run(60, 1 / 60.0);
        }

        Assert.False(stuck.IsStarted);
    }

    [Fact]
    public void Export_by_a_unit_that_cannot_be_reached_raises_an_alarm() =>
        Assert.Contains("exporting", Bench(Fault(FaultKind.Lost, "turbine-1", 5, 60)).Run(500, 10).Run(20, 2).Alarms);

    private static ScriptedFault Fault(FaultKind kind, string device, double from, double to) =>
        new(kind, device, new(Start.Start + Duration.FromMinutes(from), Start.Start + Duration.FromMinutes(to)));

    private static Rig Bench(params ScriptedFault[] faults) => Bench(null, faults);

    private static Rig Bench(ControlSettings? settings, params ScriptedFault[] faults) =>
        new(SiteWith(C65 with { Count = 2 }), Start, settings, Rig.After(Start, 250, peakKw: 300), faults);
}
