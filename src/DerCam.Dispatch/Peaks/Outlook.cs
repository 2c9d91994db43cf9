using DerCam.Core.Billing;
using DerCam.Core.Tariffs;

namespace DerCam.Dispatch.Peaks;

/// <summary>What the rest of a billing period means for today: how low to hold each peak, and what gas and a higher peak cost.</summary>
internal sealed class Outlook
{
    private const int LevelCount = 48;

    private readonly Levels levels;

    /// <summary>For each window and level, the expected bill once that peak is on record; null where there is nothing to go by.</summary>
    private readonly double[][]? bills;

    private Outlook(PeakTargets targets, double gasPerKwh, Levels levels = default, double[][]? bills = null) =>
        (Targets, GasPerKwh, this.levels, this.bills) = (targets, gasPerKwh, levels, bills);

    public PeakTargets Targets { get; }

    /// <summary>The price of the block in which the period will end, which is what one more therm costs today.</summary>
    public double GasPerKwh { get; }

    /// <summary>With no past to go by, every peak is held as low as it will go. That wastes a little fuel, where a guess could lose the month.</summary>
    public static Outlook Blind(Account account, Ledger ledger) =>
        new(new(ledger.Period, ledger.PeaksKw), account.Gas.BlockAfter(ledger.GasKwh).PricePerKwh);

    /// <param name="gasPerKwh">Prices at which to try running for energy's sake. The bill is concave in gas, so the best may be any.</param>
    public static Outlook Of(
        Account account, Ledger ledger, PeriodLayout layout, Ladder ladder, int available,
            IReadOnlyList<(double[] ElectricKw, double[] HeatKw)> scenarios, int length, IEnumerable<double> gasPerKwh)
    {
        double[] recordedKw = [.. layout.WindowsOf.Select(windows => windows.Min(window => (double?)ledger.PeaksKw[window]) ?? 0)];
        var levels = LevelsFor(layout, ladder, ledger, scenarios, length);
        var (search, best, tables) = gasPerKwh.Select(price =>
        {
            var holding = new Holding(layout, ladder, levels, recordedKw, available, price);
            var tables = scenarios.Select(loads => new HoldingTable(holding, loads.ElectricKw.AsSpan(0, length), loads.HeatKw)).ToList();
            var search = new TargetSearch(account, ledger, holding, tables);
            return (Search: search, Best: search.Best(), Tables: tables);
        }).MinBy(tried => tried.Tables.Sum(table => tried.Search.Bill(table, tried.Best).Dollars));

        return new(
            new(ledger.Period, [.. best.Select((_, window) => layout.WindowsOf.Any(zone => zone.Contains(window)) ? search.TargetKw(best, window) : 0)]),
            tables.Average(table => account.Gas.BlockAfter(search.Bill(table, best).GasKwh).PricePerKwh),
            levels,
            [.. best.Select((_, window) => NeverFalling(search.Scores(best, [window])))]);
    }

    /// <summary>What it costs if a window's peak goes up. That is less than its price, since a higher peak is cheaper to hold.</summary>
    public double CostOfRise(PeakWindow window, double fromKw, double toKw) => toKw > fromKw ? BillAt(window, toKw) - BillAt(window, fromKw) : 0;

    /// <summary>From the lowest peak that any scenario allows, to the highest load in any.</summary>
    private static Levels LevelsFor(
        PeriodLayout layout, Ladder ladder, Ledger ledger, IReadOnlyList<(double[] ElectricKw, double[] HeatKw)> scenarios, int length)
    {
        var (lowestKw, highestKw, skipped) = (double.PositiveInfinity, 0.0, layout.Zones.Length - length);
        foreach (var (electricKw, _) in scenarios)
        {
            var highKw = new double[layout.WindowsOf.Length];
            for (var t = 0; t < length; t++)
            {
                highKw[layout.Zones[skipped + t]] = Math.Max(highKw[layout.Zones[skipped + t]], electricKw[t]);
            }

            foreach (var window in layout.WindowsOf.SelectMany(windows => windows).Distinct())
            {
                if (highKw.Where((_, zone) => layout.WindowsOf[zone].Contains(window)).Max() is > 0 and var kw)
                {
                    lowestKw = Math.Min(lowestKw, Math.Max(ledger.PeaksKw[window], kw - ladder[ladder.Count].RatedKw));
                    highestKw = Math.Max(highestKw, kw);
                }
            }
        }

        lowestKw = Math.Min(lowestKw, highestKw);
        return new(lowestKw, Math.Max(0.1, (highestKw - lowestKw) / (LevelCount - 1)), LevelCount);
    }

    private static double[] NeverFalling(double[] scores)
    {
        for (var level = scores.Length - 2; level >= 0; level--)
        {
            scores[level] = Math.Min(scores[level], scores[level + 1]);
        }

        return scores;
    }

    private double BillAt(PeakWindow window, double kw)
    {
        if (bills?[window.Index] is not { } bill)
        {
            return window.PricePerKw * kw;
        }

        var place = Math.Max(0, (kw - levels.LowestKw) / levels.StepKw);
        return place >= bill.Length - 1
            ? bill[^1] + (window.PricePerKw * (kw - levels[bill.Length - 1]))
            : double.Lerp(bill[(int)place], bill[(int)place + 1], place - (int)place);
    }
}
