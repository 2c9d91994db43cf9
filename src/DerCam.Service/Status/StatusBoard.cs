using DerCam.Core.Operation;
using DerCam.Dispatch.Control;

namespace DerCam.Service.Status;

/// <summary>One cycle, as those who watch the plant see it.</summary>
internal sealed record Snapshot(Instant At, ControllerState State, Readings Readings, string? StorageFailure);

/// <summary>Where the control cycle leaves its latest snapshot. Watchers come and take it, so none of them can slow the cycle.</summary>
internal sealed class StatusBoard
{
    private volatile Snapshot? latest;

    public Snapshot? Latest => latest;

    public void Post(Snapshot snapshot) => latest = snapshot;
}
