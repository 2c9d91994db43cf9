using DerCam.Devices.Modbus;

namespace DerCam.Devices.Polling;

/// <summary>Does one device's work in turn and in the background, so that a device that fails or hangs backs off alone.</summary>
/// <remarks>Only the control cycle calls it.</remarks>
internal sealed class DeviceLink(string name, PointTable points, TimeProvider clock, Action<DeviceEvent> report)
{
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(10);

    private Task writing = Task.CompletedTask;
    private int failures;
    private long failedAt;

    public PointTable Points => points;

    /// <summary>The work that is under way.</summary>
    public Task Work { get; private set; } = Task.CompletedTask;

    /// <summary>Begins a poll, unless the device is still busy or is being left to recover.</summary>
    /// <returns>What the cycle should wait for: nothing, if the device failed last time.</returns>
    public Task Poll(CancellationToken cancel)
    {
        var pause = failures < 3 ? TimeSpan.Zero : TimeSpan.FromSeconds(Math.Min(failures - 2, LongestPause.TotalSeconds));
        if (!Work.IsCompleted || clock.GetElapsedTime(failedAt) < pause)
        {
            return Task.CompletedTask;
        }

        var wasHealthy = failures == 0;
        Work = PollAsync(cancel);
        return wasHealthy ? Work : Task.CompletedTask;
    }

    /// <summary>Writes after the poll that is under way. If a write is waiting already, the next cycle will ask again.</summary>
    public void Write(Func<Task> write)
    {
        if (writing.IsCompleted)
        {
            Work = writing = WriteAsync(Work, write);
        }
    }

    private static async Task WriteAsync(Task before, Func<Task> write)
    {
        await before;
        await write();
    }

    private async Task PollAsync(CancellationToken cancel)
    {
        try
        {
            await points.PollAsync(cancel);
            if (failures > 0)
            {
                report(new(name, "answers again", IsAbnormal: false));
            }

            failures = 0;
        }
        catch (ModbusException error)
        {
            // One wrong address is no reason to read the device's other points less often.
            var first = failures == 0;
            (failures, failedAt) = (error.Code == ExceptionCode.IllegalAddress ? 1 : failures + 1, clock.GetTimestamp());
            if (first)
            {
                report(new(name, $"cannot be read: {error.Message}", IsAbnormal: true));
            }
        }
    }
}
