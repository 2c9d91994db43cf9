using DerCam.Core.Operation;
using DerCam.Core.Time;

namespace DerCam.Core.Loads;

/// <summary>What the building has used, before any generation. A quantity that the site does not measure is an empty series.</summary>
public sealed record LoadHistory(Series ElectricKw, Series HeatKw, Series CoolingKw, Series OutdoorC)
{
    public static LoadHistory Empty { get; } = new(Series.Empty, Series.Empty, Series.Empty, Series.Empty);

    public LoadHistory Append(QuarterHour interval, Load load) => new(
        ElectricKw.Append(interval, load.ElectricKw),
        HeatKw.Append(interval, load.HeatKw),
        CoolingKw.Append(interval, load.CoolingKw),
        OutdoorC.Append(interval, load.OutdoorC));

    public static LoadHistory Of(IEnumerable<IntervalRecord> records) =>
        records.Aggregate(Empty, (history, record) => history.Append(record.Interval, record.Load));
}
