using DerCam.Core;
using DerCam.Core.Operation;
using DerCam.Dispatch.Control;
using DerCam.Service.Storage;
using Microsoft.Data.Sqlite;

namespace DerCam.Tests.Service;

public sealed class HistorianTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Fact]
    public void Gives_back_all_that_was_stored_with_the_unknown_still_unknown()
    {
        IntervalRecord[] records =
        [
            new(At(7, 2), new(1, 2, 3, 4)) { GridKw = 5, GeneratorKw = 6, ExportKwh = 7, GasKwh = 8, TargetKw = 9, Rule = Rule.DemandShifting, Plant = new(1, 2, 3, 4) },
            new(At(7, 2) + 1, default),
        ];
        var running = new RunningInterval(At(7, 2) + 2, At(7, 2, 0, 30).Start + Duration.FromMilliseconds(61_250))
        {
            Load = new(new(1, 2), new(3, 4), new(5, 6), new(7, 8)),
            ImportKw = new(9, 10),
            ExportKw = new(11, 12),
            GeneratorKw = new(13, 14),
            GasKw = new(15, 16),
            CounterAtStartKwh = 17,
            TargetKw = 18,
            Rule = Rule.ThermalReplacement,
            Plant = new(19, 20, 21, 22),
        };
        var timers = new Dictionary<string, UnitTimer> { ["o'brien; --"] = new(true, At(7, 1).Start) };
        using (var first = new Historian(scratch.Root, isSimulated: false))
        {
            first.Store(new(records, running, timers));
        }

        using var second = new Historian(scratch.Root, isSimulated: false);
        var memory = second.Recall(running.At);

        Assert.Equal(records, memory.Records);
        Assert.Equal(running, memory.Running);
        Assert.Equal(timers, memory.Units);
    }

    [Fact]
    public void Refuses_a_database_from_a_later_release()
    {
        using (var later = new SqliteConnection($"Data Source={scratch["dercam.db"]};Pooling=False"))
        {
            later.Open();
            later.Run("PRAGMA user_version = 99");
        }

        Assert.Contains("version 99", Assert.Throws<BadInputException>(() => new Historian(scratch.Root, isSimulated: false)).Message);
    }

    [Fact]
    public void Keeps_a_demonstration_out_of_a_real_plants_history()
    {
        new Historian(scratch.Root, isSimulated: false).Dispose();

        Assert.Contains("real plant", Assert.Throws<BadInputException>(() => new Historian(scratch.Root, isSimulated: true)).Message);
    }

    [Fact]
    public void Refuses_a_second_instance()
    {
        using var first = new Historian(scratch.Root, isSimulated: false);

        Assert.Contains("Another dercam", Assert.Throws<IOException>(() => new Historian(scratch.Root, isSimulated: false)).Message);
    }

    public void Dispose() => scratch.Dispose();
}
