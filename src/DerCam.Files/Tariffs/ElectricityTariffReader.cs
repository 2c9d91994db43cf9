using System.Globalization;
using DerCam.Core.Tariffs;
using DerCam.Files.Text;
using DerCam.Files.Yaml;

namespace DerCam.Files.Tariffs;

internal static class ElectricityTariffReader
{
    private const double MostPerKw = 1000;

    public static ElectricityTariff? Read(Section top, string name, double fixedPerMonth)
    {
        var list = top.Need("periods", "[{name: all, price_per_kwh: 0.1}]");
        var rows = list.List().Select(field => field.Section()).ToList();
        var periods = new List<RatePeriod>();
        var times = rows.Select(row => (Period: Period(row, periods), When: TimesOfUse.Read(row))).ToList();

        var (used, uncovered) = (new bool[rows.Count], (string?)null);
        var schedule = new RateSchedule((month, day, slot) =>
        {
            var row = times.FindIndex(time => time.When.Include(month, day, slot));
            if (row < 0)
            {
                uncovered ??= $"{slot / 4:00}:{slot % 4 * 15:00} on a {day} in {CultureInfo.InvariantCulture.DateTimeFormat.GetMonthName(month)}";
                return 0;
            }

            used[row] = true;
            return times[row].Period.Index;
        });

        if (uncovered is not null && list.IsGiven)
        {
            list.Report($"No period covers {uncovered}.", "End the list with a period that has no months, days or hours.");
        }

        foreach (var row in rows.Where((_, index) => !used[index] && times.TrueForAll(time => time.When.IsSound)))
        {
            row.Report("This period never applies, because the first period that matches a time wins.", "Move it above the wider one.");
        }

        var (charges, names) = (new List<DemandCharge>(), new HashSet<string>());
        foreach (var row in top["demand_charges"].List().Select(field => field.Section()))
        {
            charges.Add(Charge(row, periods, charges.Sum(charge => charge.Windows.Length)));
            if (!names.Add(charges[^1].Name) && charges[^1].Name != "")
            {
                row.Report($"Two demand charges are named {Spelling.Quote(charges[^1].Name)}.", "Give each its own name.");
            }
        }

        return new(name, [.. periods], schedule, [.. charges], fixedPerMonth, HolidayReader.Read(top["holidays"]));
    }

    /// <summary>Rows with the same name are one period, whose hours can so differ from day to day.</summary>
    private static RatePeriod Period(Section row, List<RatePeriod> periods)
    {
        var name = row.Need("name", "summer-on").Text() ?? $"row {row.Line}";
        var price = row.Need("price_per_kwh", "0.103").Number(0, 20, "Give dollars, not cents, with a decimal point.") ?? 0;
        if (periods.Find(period => period.Name == name) is not { } period)
        {
            periods.Add(period = new(periods.Count, name, price));
        }
        else if (period.PricePerKwh != price)
        {
            row.Report($"The period {Spelling.Quote(name)} has another price above.", "Give this row the same price, or another name.");
        }

        return period;
    }

    private static DemandCharge Charge(Section row, List<RatePeriod> periods, int firstWindow)
    {
        var name = row.Need("name", "on-peak").Text() ?? "";
        PeakWindow Window(int index, string windowName, double price, IEnumerable<RatePeriod?> covered) =>
            new(firstWindow + index, windowName, price, [.. periods.Select(covered.ToList().Contains)]);

        if (row["price_per_kw_by_period"] is not { IsGiven: true } byPeriod)
        {
            var covered = row["periods"] is { IsGiven: true } given ? given.List().Select(field => field.Choice(periods, period => period.Name)) : periods;
            return new(name, [Window(0, name, row.Need("price_per_kw", "11.88").Number(0, MostPerKw) ?? 0, covered)]);
        }

        var prices = byPeriod.Section();
        var windows = periods
            .GroupBy(period => prices.Need(period.Name, "11.88").Number(0, MostPerKw) ?? 0)
            .Select((same, index) => Window(index, string.Join('/', same.Select(period => period.Name)), same.Key, same));
        return new(name, [.. windows]);
    }
}
