using System.Diagnostics;
using DerCam.Dispatch.Plans;
using MathNet.Numerics.Statistics;

namespace DerCam.Benchmarks.Studies;

/// <summary>How long whole dispatches take, from request to checked plan, across the turn of a month and a season.</summary>
internal static class Latency
{
    public static void Run()
    {
        foreach (var (units, kinds, days, every) in new[] { (10, 1, 14, 1), (30, 1, 7, 1), (10, 2, 4, 8) })
        {
            var campus = new Campus(units, kinds);
            var planner = new Planner(campus.Site, Campus.Settings);
            var ms = campus.Requests(days).Where((_, index) => index % every == 0).Select(request =>
            {
                var began = Stopwatch.GetTimestamp();
                return planner.Plan(request).Failure is { } failure
                    ? throw new InvalidOperationException(failure)
                    : Stopwatch.GetElapsedTime(began).TotalMilliseconds;
            }).ToList();
            Console.WriteLine(
                $"{units} units of {kinds} kinds, {ms.Count} dispatches: first {ms[0]:F0} ms, median {ms.Median():F1} ms, p99 {ms.Percentile(99):F0} ms");
        }
    }
}
