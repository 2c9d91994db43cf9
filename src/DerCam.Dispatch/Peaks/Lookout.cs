using DerCam.Core;
using DerCam.Core.Billing;
using DerCam.Core.Time;
using DerCam.Forecasting;

namespace DerCam.Dispatch.Peaks;

/// <summary>Keeps one billing period's <see cref="Outlook"/> up to date.</summary>
internal sealed class Lookout(Site site, BillingPeriod period)
{
    private const int Lasts = 3 * QuarterHour.PerHour;

    private readonly PeriodLayout layout = new(site.Account, period);
    private readonly Ladder ladder = new(site.Plant);
    private readonly List<(double[] ElectricKw, double[] HeatKw)> loads = [];
    private (Outlook Outlook, QuarterHour At, Ledger Ledger, int Available)? last;
    private QuarterHour blocksTriedAt;

    public BillingPeriod Period => period;

    /// <summary>Looks again every few hours, and when a peak has passed its target or a unit has come or gone.</summary>
    public Outlook Look(Ledger ledger, int available, QuarterHour now, Func<QuarterHour, QuarterHour, Scenarios> draw)
    {
        if (last is var (outlook, at, before, wasAvailable)
            && now - at < Lasts
            && available == wasAvailable
            && !(now - at >= QuarterHour.PerHour && HasRisen(outlook, before, ledger)))
        {
            return outlook;
        }

        var scenarios = draw(now > period.Start ? now : period.Start, period.End);
        last = (scenarios.Count == 0 ? Outlook.Blind(site.Account, ledger) : Of(scenarios, ledger, available, now), now, ledger, available);
        return last.Value.Outlook;
    }

    private static bool HasRisen(Outlook outlook, Ledger before, Ledger ledger) =>
        ledger.PeaksKw.Where((kw, window) => kw > Math.Max(before.PeaksKw[window], outlook.Targets.Kw[window]) + 1).Any();

    private Outlook Of(Scenarios scenarios, Ledger ledger, int available, QuarterHour now)
    {
        for (var scenario = 0; scenario < scenarios.Count; scenario++)
        {
            if (scenario == loads.Count)
            {
                loads.Add((new double[layout.Zones.Length], new double[layout.Zones.Length]));
            }

            scenarios.Fill(scenario, loads[scenario].ElectricKw.AsSpan(0, scenarios.Length), loads[scenario].HeatKw);
        }

        // Each gas block that is still ahead is tried once a day.
        var gas = site.Account.Gas;
        IEnumerable<double> gasPerKwh = last is { } known ? [known.Outlook.GasPerKwh] : [];
        if (last is null || now - blocksTriedAt >= QuarterHour.PerDay)
        {
            gasPerKwh = gas.Blocks.Skip(gas.Blocks.IndexOf(gas.BlockAfter(ledger.GasKwh))).Select(block => block.PricePerKwh);
            blocksTriedAt = now;
        }

        return Outlook.Of(site.Account, ledger, layout, ladder, available, loads[..scenarios.Count], scenarios.Length, gasPerKwh);
    }
}
