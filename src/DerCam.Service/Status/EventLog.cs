using System.Collections.Concurrent;
using System.Globalization;
using Serilog.Core;
using Serilog.Events;
using Serilog.Formatting.Display;

namespace DerCam.Service.Status;

/// <summary>The latest lines of the log, for the page.</summary>
internal sealed class EventLog(Func<Instant> now) : ILogEventSink
{
    public const int Kept = 300;

    private static readonly MessageTemplateTextFormatter Plain = new("{Message:l}", CultureInfo.InvariantCulture);

    private readonly ConcurrentQueue<(Instant At, bool IsAbnormal, string Message)> lines = new();

    public IEnumerable<(Instant At, bool IsAbnormal, string Message)> NewestFirst => lines.Reverse();

    public void Emit(LogEvent logEvent)
    {
        // What the host says of itself names paths on this computer, and tells an operator nothing.
        if (!logEvent.Properties.ContainsKey(Constants.SourceContextPropertyName))
        {
            using var text = new StringWriter(CultureInfo.InvariantCulture);
            Plain.Format(logEvent, text);
            Add(now(), logEvent.Level >= LogEventLevel.Warning, $"{text}");
        }
    }

    public void Add(Instant at, bool isAbnormal, string message)
    {
        lines.Enqueue((at, isAbnormal, message));
        _ = lines.Count > Kept && lines.TryDequeue(out _);
    }
}
