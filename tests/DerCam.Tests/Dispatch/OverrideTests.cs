using DerCam.Core.Time;
using DerCam.Dispatch.Control;

namespace DerCam.Tests.Dispatch;

/// <summary>Two turbines in a winter month with 300 kW on record, in which running never pays for its energy.</summary>
public class OverrideTests
{
    private static readonly QuarterHour Start = At(1, 24, 10);

    [Fact]
    public void A_forced_setpoint_holds_until_its_time_and_gives_way_only_to_export()
    {
        var rig = Bench(Force.On, setpointKw: 58);

        Assert.Equal(58, rig.Run(250, 5).OutputKw);
        Assert.Equal(58, rig.Run(420, 15).Plant.Turbines[0].DemandKw);
        Assert.Equal(55, rig.Run(55, 20).OutputKw);
        Assert.Equal(58, rig.Run(250, 19).OutputKw);
        Assert.Equal(0, rig.Run(250, 2).OutputKw);
    }

    [Theory]
    [InlineData(Force.Off)]
    [InlineData(Force.Maintenance)]
    public void The_other_unit_holds_the_peak_for_one_that_is_held_off_and_no_alarm_is_raised(Force force)
    {
        var rig = Bench(force).Run(345, 30);

        Assert.Equal([false, true], rig.Plant.Turbines.Select(turbine => turbine.IsStarted));
        Assert.Empty(rig.Alarms);
    }

    [Fact]
    public void A_cap_that_needs_both_units_is_met_from_its_first_interval_and_only_while_it_lasts()
    {
        var rig = Bench(null);
        rig.State = rig.State.Under(Overrides.None with { Cap = new(125, (Start + 2).Start, (Start + 5).Start, "op") });

        Assert.Contains("125 kW, as op ordered", Purpose.Of(SiteWith(C65), rig.Run(250, 50).State, ControlMode.Control, rig.Plant.Now));
        rig.Run(250, 55);

        Assert.All(rig.Truth[2..5], interval => Assert.InRange(interval.GridKw.Value, 120, 125.01));
        Assert.Equal([250, 250], new[] { rig.Truth[0].GridKw.Value, rig.Truth[6].GridKw.Value });
    }

    private static Rig Bench(Force? force, double? setpointKw = null)
    {
        var rig = new Rig(SiteWith(C65 with { Count = 2 }), Start, memory: Rig.After(Start, 250, peakKw: 300));
        rig.State = force is null ? rig.State
            : rig.State.Under(Overrides.None with { Units = Overrides.None.Units.Add("turbine-1", new(force.Value, setpointKw, (Start + 4).Start, "op")) });
        return rig;
    }
}
