using CsCheck;

namespace AgentsSim.Simulation.Tests;

internal static class Seeded
{
    /// <summary>CsCheck's own seed fixes only the first sample. This fixes them all.</summary>
    public static async Task SampleSeededAsync<T>(this Gen<T> generator, int samples, Func<T, Task> check)
    {
        var random = new PCG(1, 2409_11069);
        for (int i = 0; i < samples; i++)
        {
            T sample = generator.Generate(random, null, out _);
            if (await Record.ExceptionAsync(() => check(sample)) is { } error)
                Assert.Fail($"For {sample}: {error}");
        }
    }
}
