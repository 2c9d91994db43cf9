using DerCam.Core;
using DerCam.Core.Billing;
using DerCam.Core.Loads;
using DerCam.Core.Operation;
using DerCam.Core.Time;
using DerCam.Dispatch.Rules;

namespace DerCam.Dispatch.Control;

/// <summary>What the finished intervals add up to.</summary>
public sealed record Books(LoadHistory History, Ledger Ledger, Thresholds Thresholds)
{
    /// <summary>The highest load of the last period or import of this one; 0 if neither is known.</summary>
    internal double HighestKw
    {
        get
        {
            var kw = Thresholds.HighestLoadKw;
            foreach (var peakKw in Ledger.PeaksKw)
            {
                kw = Math.Max(kw, peakKw);
            }

            return kw;
        }
    }

    internal static Books Open(Site site, IReadOnlyList<IntervalRecord> records, QuarterHour now)
    {
        var past = records.Where(record => record.Interval < now).ToList();
        return Begin(site, LoadHistory.Of(past), now).Charged(site, past);
    }

    internal Books Enter(Site site, IReadOnlyList<IntervalRecord> finished, QuarterHour now)
    {
        var history = finished.Aggregate(History, (before, record) => before.Append(record.Interval, record.Load));
        return (Ledger.Period.Contains(now) ? this with { History = history } : Begin(site, history, now)).Charged(site, finished);
    }

    private Books Charged(Site site, IEnumerable<IntervalRecord> records) => this with
    {
        Ledger = records.Where(record => Ledger.Period.Contains(record.Interval)).Aggregate(Ledger, (sum, record) => sum.Add(site.Account, record)),
    };

    private static Books Begin(Site site, LoadHistory history, QuarterHour now)
    {
        var period = site.Account.PeriodOf(now);
        return new(history, Ledger.Open(site.Account, period), Thresholds.For(site, history.ElectricKw, period));
    }
}
