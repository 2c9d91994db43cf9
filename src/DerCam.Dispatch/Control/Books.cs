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
    internal static Books Open(Site site, IReadOnlyList<IntervalRecord> records, QuarterHour now)
    {
        var past = records.Where(record => record.Interval < now).ToList();
        var books = Begin(site, LoadHistory.Of(past), now);
        var ledger = past
            .Where(record => books.Ledger.Period.Contains(record.Interval))
            .Aggregate(books.Ledger, (sum, record) => sum.Add(site.Account, record));
        return books with { Ledger = ledger };
    }

    internal Books Enter(Site site, IntervalRecord finished, QuarterHour now)
    {
        var history = History.Append(finished.Interval, finished.Load);
        return Ledger.Period.Contains(now)
            ? this with { History = history, Ledger = Ledger.Add(site.Account, finished) }
            : Begin(site, history, now);
    }

    private static Books Begin(Site site, LoadHistory history, QuarterHour now)
    {
        var period = site.Account.PeriodOf(now);
        return new(history, Ledger.Open(site.Account, period), Thresholds.For(site, history.ElectricKw, period));
    }
}
