using CsCheck;

namespace DerCam.Tests.Support;

internal static class Seeded
{
    /// <summary>Tries a property on the same random cases in every run. A failure names the case.</summary>
    public static void ForAll(int cases, Action<Random> property)
    {
        foreach (var seed in Enumerable.Range(1, cases))
        {
            try
            {
                property(new Random(seed));
            }
            catch (Exception error)
            {
                throw new InvalidOperationException($"Case {seed} fails: {error.Message}", error);
            }
        }
    }

    /// <summary>The same, for values that CsCheck generates, edge cases included.</summary>
    public static void ForAll<T>(Gen<T> values, int cases, Action<T> property) =>
        ForAll(cases, random => property(values.Generate(new PCG(1, (ulong)random.NextInt64()), null, out _)));
}
