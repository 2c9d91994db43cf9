using DerCam.Core.Billing;
using DerCam.Core.Loads;
using DerCam.Core.Time;
using DerCam.Files.Loads;
using DerCam.Files.Sites;
using DerCam.Planning.Hindsight;

namespace DerCam.Tests.Planning;

public class HindsightTests
{
    /// <remarks>The expected savings are the benchmark's own, found by another program.</remarks>
    [Theory]
    [InlineData("office", 2019, 1, 6192.23)]
    [InlineData("steel", 2018, 3, 39090.68)]
    [InlineData("hillside", 2012, 1, 26103.05)]
    public void It_saves_what_the_benchmarks_optimum_does(string name, int year, int month, double savings)
    {
        var site = SiteFile.Read(Outside.Shared($"benchmark/{name}.yaml")).Site;
        var table = LoadFile.Read(Outside.Shared($"benchmark/{name}.csv")).Table;
        var records = table.Records(QuarterHour.FirstOf(new(year, month, 1), site.Zone), table.EndInterval).ToList();

        Assert.Equal(savings, Saved(site, records), savings / 1000);
    }

    [Fact]
    public void Two_kinds_of_unit_both_run_for_one_high_half_hour()
    {
        var site = SiteWith(C65, C65 with { Name = "small", RatedKw = 30, MinKw = 24 });
        var loads = Office.Table(At(1, 2), At(1, 4), at => at.In(LosAngeles) is { Day: 3, Hour: 12, Minute: < 30 } ? 400 : 200);

        // 95 kW off the peak, for two starts and 47.5 kWh made from first-block gas instead of bought.
        var loss = (0.81115 / 29.3071 / 0.2347) + 0.03 - 0.07505;
        Assert.Equal((95 * 11.88) - 4 - (47.5 * loss), Saved(site, [.. loads.Records(At(1, 2), At(1, 4))]), 0.05);
    }

    private static double Saved(DerCam.Core.Site site, List<DerCam.Core.Operation.IntervalRecord> records) =>
        Bill.WithoutPlant(site.Account, site.Plant.Boiler, records).Sum(bill => bill.Total) - new HindsightOptimum(site).Bills(records).Sum(bill => bill.Total);
}
