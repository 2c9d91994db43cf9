using System.Globalization;
using DerCam.Core.Operation;
using DerCam.Core.Time;
using DerCam.Service.Storage;

namespace DerCam.Service.Mqtt;

/// <summary>Sends each finished interval at least once. The database is the queue, and a small file marks how far the broker has had it.</summary>
internal sealed class IntervalOutbox
{
    private readonly string directory;
    private readonly string markPath;
    private QuarterHour next;
    private QuarterHour? lookedAt;

    /// <param name="now">Where to begin the first time, since nobody is waiting for the history before.</param>
    public IntervalOutbox(string directory, Instant now)
    {
        (this.directory, markPath) = (directory, Path.Combine(directory, "mqtt-sent-until"));
        var isMarked = int.TryParse(File.Exists(markPath) ? File.ReadAllText(markPath) : "", CultureInfo.InvariantCulture, out var index);
        Mark(isMarked ? new(index) : QuarterHour.Containing(now));
    }

    /// <param name="send">Ends once the broker has acknowledged the record.</param>
    public async Task SendAsync(QuarterHour running, Func<IntervalRecord, Task> send)
    {
        if (lookedAt == running)
        {
            return;
        }

        // After the clock has been set back, what comes is older than the mark.
        next = next > running ? running : next;
        foreach (var record in Archive.Records(directory, next.Start, running.Start))
        {
            await send(record);
            Mark(record.Interval + 1);
        }

        lookedAt = running;
    }

    private void Mark(QuarterHour until)
    {
        next = until;
        try
        {
            File.WriteAllText($"{markPath}.new", until.Index.ToString(CultureInfo.InvariantCulture));
            File.Move($"{markPath}.new", markPath, overwrite: true);
        }
        catch (IOException)
        {
            // The disk is full. After a restart some records will be sent twice.
        }
    }
}
