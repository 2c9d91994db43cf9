using DerCam.Core.Operation;
using DerCam.Core.Time;
using Microsoft.Data.Sqlite;

namespace DerCam.Service.Storage;

/// <summary>The history. A period's peaks and gas are sums over it, so they cannot disagree with it, and follow a change of tariff.</summary>
internal static class IntervalTable
{
    private const string Columns =
        "start, electric_kw, heat_kw, cooling_kw, outdoor_c, grid_kw, generator_kw, export_kwh, gas_kwh, target_kw, "
        + "rule, starts, run_hours, om_cost, start_cost, estimated_kw";

    /// <summary>An interval that is on record stays as it is.</summary>
    public static int Add(SqliteConnection database, IntervalRecord record) => database.Run(
        $"INSERT OR IGNORE INTO intervals ({Columns}) VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15, $16)",
        record.Interval.Start.ToUnixTimeSeconds(),
        record.Load.ElectricKw, record.Load.HeatKw, record.Load.CoolingKw, record.Load.OutdoorC,
        record.GridKw, record.GeneratorKw, record.ExportKwh, record.GasKwh, record.TargetKw,
        record.Rule.Name(), record.Plant.Starts, record.Plant.RunHours, record.Plant.OmCost, record.Plant.StartCost, record.EstimatedKw);

    public static IEnumerable<IntervalRecord> Between(SqliteConnection database, Instant from, Instant to, bool newestFirst = false) => database.Each(
        $"SELECT {Columns} FROM intervals WHERE start >= $1 AND start < $2 ORDER BY start {(newestFirst ? "DESC" : "")}",
        Read,
        from.ToUnixTimeSeconds(),
        to.ToUnixTimeSeconds());

    private static IntervalRecord Read(SqliteDataReader row) =>
        new(QuarterHour.Containing(Sql.Time(row.GetInt64(0))), new(row.Number(1), row.Number(2), row.Number(3), row.Number(4)))
        {
            GridKw = row.Number(5),
            EstimatedKw = row.GetDouble(15),
            GeneratorKw = row.Number(6),
            ExportKwh = row.Number(7),
            GasKwh = row.Number(8),
            TargetKw = row.Number(9),
            Rule = RuleNames.Parse(row.GetString(10)),
            Plant = new(row.GetInt32(11), row.GetDouble(12), row.GetDouble(13), row.GetDouble(14)),
        };
}
