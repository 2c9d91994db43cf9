using System.Diagnostics;
using Spectre.Console;

namespace DerCam.Cli;

/// <summary>Shows on standard error how far a long job has come and how long it has left.</summary>
internal static class ProgressBar
{
    private static readonly TimeSpan LineEvery = TimeSpan.FromSeconds(5);

    /// <param name="work">It reports the share that it has done.</param>
    public static T Show<T>(string what, Func<Action<double>, T> work) => Console.IsErrorRedirected
        ? InLines(what, work)
        : AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(Console.Error) }).Progress()
            .AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
            .Start(context =>
            {
                var task = context.AddTask(what, maxValue: 1);
                return work(share => task.Value = share);
            });

    /// <summary>A log file cannot redraw a bar.</summary>
    private static T InLines<T>(string what, Func<Action<double>, T> work)
    {
        var (clock, due) = (Stopwatch.StartNew(), LineEvery);
        return work(share =>
        {
            if (clock.Elapsed >= due && share > 0)
            {
                Console.Error.WriteLine($"{what}: {100 * share:F0}%, {clock.Elapsed.TotalSeconds * (1 - share) / share:F0} s left");
                due = clock.Elapsed + LineEvery;
            }
        });
    }
}
