using System.Diagnostics;

namespace DerCam.Tests.Support;

/// <summary>Waits for something to happen. The limit only ends a test that has failed; it measures nothing.</summary>
internal static class Wait
{
    private static readonly TimeSpan Limit = TimeSpan.FromSeconds(90);

    public static Task UntilAsync(Func<bool> condition, Func<string>? failure = null) => UntilAsync(() => Task.FromResult(condition()), failure);

    public static async Task UntilAsync(Func<Task<bool>> condition, Func<string>? failure = null)
    {
        var waited = Stopwatch.StartNew();
        while (!await condition())
        {
            if (waited.Elapsed > Limit)
            {
                Assert.Fail(failure?.Invoke() ?? "It never happened.");
            }

            await Task.Delay(20, Cancel);
        }
    }
}
