using DerCam.Core.Equipment;
using DerCam.Core.Operation;
using DerCam.Dispatch.Control;
using Microsoft.Data.Sqlite;
using Serilog;

namespace DerCam.Service.Storage;

/// <summary>Decides when the controller's state goes to disk, and keeps what could not go until it can.</summary>
internal sealed class Recorder(Historian historian, Plant plant, ILogger log)
{
    private static readonly Duration Every = Duration.FromSeconds(15);

    private readonly List<IntervalRecord> unsaved = [];
    private UnitTimer[] timers = [];
    private Instant triedAt;

    /// <summary>Why the last attempt failed, if it did.</summary>
    public string? Failure { get; private set; }

    /// <summary>A finished interval and a changed timer are stored at once; the running interval every few seconds.</summary>
    public void Record(ControllerState state, IntervalRecord? finished)
    {
        if (finished is not null)
        {
            unsaved.Add(finished);
        }

        if (finished is not null || state.Running.At - triedAt >= Every || !state.Units.Select(unit => unit.Timer).SequenceEqual(timers))
        {
            Flush(state);
        }
    }

    public void Flush(ControllerState state)
    {
        (timers, triedAt) = ([.. state.Units.Select(unit => unit.Timer)], state.Running.At);
        try
        {
            historian.Store(new(unsaved, state.Running, plant.Units.Zip(timers).ToDictionary(pair => pair.First.Name, pair => pair.Second)));
            unsaved.Clear();
            if (Failure is not null)
            {
                log.Information("The database takes writes again");
            }

            Failure = null;
        }
        catch (SqliteException error)
        {
            if (Failure is null)
            {
                log.Error("The database cannot be written, so records are kept in memory: {Reason}", error.Message);
            }

            Failure = error.Message;
        }
    }
}
