using DerCam.Core;
using DerCam.Core.Billing;
using DerCam.Core.Loads;
using DerCam.Core.Time;
using DerCam.Dispatch.Control;
using DerCam.Dispatch.Plans;
using DerCam.Simulators.Replaying;

namespace DerCam.Tests.Dispatch;

/// <summary>In winter a turbine loses about $4 an hour, and a kW of peak costs $11.88.</summary>
public class PeakTargetTests
{
    [Fact]
    public void A_flat_load_is_not_shaved_because_700_hours_cost_more_than_65_kw() =>
        Assert.InRange(FirstPlan(at => 200 + (at.Index % 3), At(2, 1)).Targets.Kw[0], 197, 210);

    [Fact]
    public void A_peak_of_an_hour_a_day_is_shaved_by_all_that_the_plant_has() =>
        Assert.InRange(FirstPlan(at => at.In(LosAngeles).Hour == 14 ? 400 : 200, At(2, 1)).Targets.Kw[0], 325, 345);

    [Fact]
    public void Of_a_spike_on_a_plateau_only_the_spike_is_shaved() =>
        Assert.InRange(FirstPlan(at => at.In(LosAngeles).Hour == 14 ? 330 : 300, At(2, 1)).Targets.Kw[0], 295, 312);

    [Fact]
    public void Each_summer_charge_gets_a_target_of_its_own()
    {
        var targets = FirstPlan(at => at.In(LosAngeles).Hour switch { 3 => 500, 14 => 400, 9 => 300, _ => 200 }, At(7, 2)).Targets.Kw;

        Assert.All(targets.Zip([435, 335, 235]), pair => Assert.Equal(pair.Second, pair.First, 14.0));
    }

    /// <remarks>400 kW of heat all month is 10,000 therms, far into the last block; 20 kW is 500, in the second.</remarks>
    [Theory]
    [InlineData(400, 0.402)]
    [InlineData(20, 0.56622)]
    public void On_the_first_day_gas_is_priced_at_the_block_in_which_the_month_will_end(double heatKw, double perTherm) =>
        Assert.Equal(perTherm, FirstPlan(_ => 200, At(2, 1), heatKw).Steps[0].Prices.GasPerKwh * 29.3071, 6);

    [Fact]
    public void With_no_history_every_peak_is_held_as_low_as_it_will_go() =>
        Assert.Equal(65, new Rig(SiteWith(C65), At(2, 1, 10)).Run(300, 10).OutputKw);

    [Fact]
    public void A_unit_is_running_before_the_daily_surge_that_needs_all_of_it()
    {
        static double Kw(QuarterHour at) => at.In(LosAngeles).Hour == 14 ? 400 + (at.Index % 5) : 200 + (at.Index % 3);

        var records = Run(SiteWith(C65), Office.Table(At(1, 1), At(2, 8), Kw), At(2, 1), At(2, 8));

        // Started when the surge came, it would make only 13/15 of 65 kW, and leave 347.7 kW.
        Assert.InRange(records.Max(record => record.GridKw.Value), 335, 341);
    }

    [Fact]
    public void Heat_that_wavers_about_break_even_does_not_cycle_a_unit()
    {
        // At summer mid-peak and $0.402 a therm, 52 kW breaks even with 43 kW of its heat used.
        var site = SiteWith(C65 with { StartCost = 0, MinRun = Duration.Zero });
        site = site with { Account = site.Account with { Gas = new("flat", [new(double.PositiveInfinity, 0.402)]) } };
        var quarters = At(6, 1).Until(At(7, 4)).ToList();
        var loads = Quarters(At(6, 1), [.. quarters.Select(at => at == At(7, 2, 8) ? 900.0 : 200)], [.. quarters.Select(at => at.Index % 2 == 0 ? 24.0 : 29)]);

        Assert.InRange(Run(site, loads, At(7, 2), At(7, 4)).Where(record => record.Interval >= At(7, 3)).Sum(record => record.Plant.Starts), 1, 2);
    }

    [Fact]
    public void Under_a_standby_tariff_the_plan_saves_at_least_what_the_rules_do()
    {
        var site = SiteWith(C65) with { Account = AccountOn("illustrative-standby") };
        var loads = Office.Table(At(5, 20), At(8, 1), at => Office.Kw(at) + (at.In(LosAngeles).Hour == 6 ? 110 : 0));

        double Cost(Strategy strategy) => Bill.For(site.Account, Run(site, loads, At(7, 1), At(8, 1), strategy))[0].Total;

        Assert.InRange(Cost(Strategy.Milp), 0, Cost(Strategy.Rules) + 10);
    }

    private static List<DerCam.Core.Operation.IntervalRecord> Run(Site site, LoadTable loads, QuarterHour from, QuarterHour to, Strategy strategy = default) =>
        [.. new Replay(site, new() { Strategy = strategy, Cycle = Duration.FromSeconds(15) }, loads).Run(loads.FirstInterval, from, to)];

    private static Plan FirstPlan(Func<QuarterHour, double> kw, QuarterHour start, double? heatKw = null)
    {
        var past = Memory.Of([.. (start - (6 * 672)).Until(start).Select(at => new DerCam.Core.Operation.IntervalRecord(at, new(kw(at), heatKw)))]);
        return new Rig(SiteWith(C65), start, memory: past).Run(kw(start), 0.1, heatKw).State.Plan;
    }
}
