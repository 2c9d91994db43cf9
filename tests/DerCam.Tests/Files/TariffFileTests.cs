using DerCam.Core;
using DerCam.Core.Tariffs;
using DerCam.Files.Tariffs;

namespace DerCam.Tests.Files;

public class TariffFileTests
{
    private const string Sound = """
        format: 1
        kind: electricity
        holidays: [2012-04-06, dec 25, jan 1 or monday, nov 10 or nearest weekday, last monday of may]
        periods:
          - {name: peak, months: [nov-may], days: [mon-fri], hours: [18:00-20:15], price_per_kwh: 0.3}
          - {name: peak, days: [sat], hours: [22:00-02:00], price_per_kwh: 0.3}
          - {name: rest, price_per_kwh: 0.1}
        demand_charges:
          - {name: evening, periods: [peak], price_per_kw: 9}
        """;

    [Theory]
    [InlineData(1, 3, 18, 0, "peak")]
    [InlineData(1, 3, 20, 0, "peak")]
    [InlineData(1, 3, 20, 15, "rest")]
    [InlineData(6, 5, 18, 0, "rest")]
    [InlineData(6, 9, 23, 0, "peak")] // a Saturday
    [InlineData(6, 10, 23, 0, "rest")] // a Sunday
    [InlineData(4, 6, 18, 0, "rest")]
    [InlineData(12, 25, 18, 0, "rest")]
    [InlineData(1, 2, 18, 0, "rest")] // 1 January was a Sunday
    [InlineData(11, 9, 18, 0, "rest")] // 10 November was a Saturday
    [InlineData(5, 28, 18, 0, "rest")]
    [InlineData(5, 21, 18, 0, "peak")]
    public void The_first_row_that_matches_wins_and_a_holiday_is_no_weekday(int month, int day, int hour, int minute, string period) =>
        Assert.Equal(period, Read(Sound).PeriodAt(new LocalDateTime(2012, month, day, hour, minute)).Name);

    [Theory]
    [InlineData("{name: rest,", "{name: rest, days: [weekdays, weekends],", 4, "00:00 on a Holiday in January")]
    [InlineData("days: [sat], hours: [22:00-02:00]", "months: [jan], days: [mon], hours: [18-19]", 6, "never applies")]
    [InlineData("18:00-20:15", "18:00-20:10", 5, "quarter hours")]
    [InlineData("periods: [peak]", "periods: [peek]", 9, "Did you mean 'peak'?")]
    [InlineData("price_per_kwh: 0.1", "price_per_kwh: -0.1", 7, "from 0")]
    [InlineData("dec 25", "feb 30", 3, "'dec 25'")]
    [InlineData("periods: [peak], price_per_kw: 9", "price_per_kw_by_period: {peak: 9}", 9, "'rest' is missing")]
    public void A_mistake_is_named_with_its_line_and_remedy(string right, string wrong, int line, string remedy)
    {
        var problem = Assert.Single(Assert.Throws<BadInputException>(() => Read(Sound.Replace(right, wrong))).Problems);

        Assert.Equal(("tariff.yaml", line), (Path.GetFileName(problem.File), problem.Line));
        Assert.Contains(remedy, problem.ToString());
    }

    [Fact]
    public void Gas_beyond_the_last_block_must_have_a_price()
    {
        using var scratch = new Scratch();
        scratch.Write("gas.yaml", "format: 1\nkind: gas\nblocks:\n  - {therms: 250, price_per_therm: 0.8}\n");

        Assert.Contains(
            "gas.yaml:4: The last block has a size", Assert.Throws<BadInputException>(() => TariffFile.Gas("gas.yaml", scratch.Root, default)).Message);
    }

    private static ElectricityTariff Read(string text)
    {
        using var scratch = new Scratch();
        return TariffFile.Electricity(scratch.Write("tariff.yaml", text), "", default);
    }
}
