using DerCam.Core.Billing;
using DerCam.Core.Tariffs;

namespace DerCam.Dispatch.Peaks;

/// <summary>
/// A billing period's intervals, sorted into zones. All intervals of a zone lie in the same demand windows,
/// so one cap on import holds for all of them.
/// </summary>
internal sealed class PeriodLayout
{
    public PeriodLayout(Account account, BillingPeriod period)
    {
        Period = period;
        Rates = [.. period.Start.Until(period.End).Select(account.RateAt)];
        var zones = new List<int[]>();
        var zoneOf = Rates.Distinct().ToDictionary(rate => rate, rate =>
        {
            int[] windows = [.. account.Electricity.Windows.Where(window => window.Covers(rate)).Select(window => window.Index)];
            if (!zones.Exists(zone => zone.SequenceEqual(windows)))
            {
                zones.Add(windows);
            }

            return zones.FindIndex(zone => zone.SequenceEqual(windows));
        });
        (Zones, WindowsOf) = (Array.ConvertAll(Rates, rate => zoneOf[rate]), [.. zones]);
    }

    public BillingPeriod Period { get; }

    /// <summary>For each interval.</summary>
    public RatePeriod[] Rates { get; }

    /// <summary>For each interval.</summary>
    public int[] Zones { get; }

    /// <summary>For each zone, its windows' places in the tariff.</summary>
    public int[][] WindowsOf { get; }
}
