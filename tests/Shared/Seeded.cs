using CsCheck;

namespace AgentsSim.Testing;

/// <summary>Checks a property on the same draws in every run. CsCheck's own seed fixes only the first.</summary>
internal static class Seeded
{
    public static void Check<T>(Gen<T> cases, int count, Action<T> property)
    {
        foreach (string seed in Seeds(count))
            cases.Sample(property, seed: seed, iter: 1, threads: 1);
    }

    public static void SampleSeeded<T>(this Gen<T> cases, Action<T> property, int count) => Check(cases, count, property);

    public static void SampleSeeded<T1, T2, T3>(this Gen<(T1, T2, T3)> cases, Action<T1, T2, T3> property, int count) =>
        Check(cases, count, each => property(each.Item1, each.Item2, each.Item3));

    public static void SampleSeeded<T1, T2, T3, T4>(
        this Gen<(T1, T2, T3, T4)> cases, Action<T1, T2, T3, T4> property, int count) =>
        Check(cases, count, each => property(each.Item1, each.Item2, each.Item3, each.Item4));

    public static async Task SampleSeededAsync<T>(this Gen<T> cases, int count, Func<T, Task> property)
    {
        foreach (string seed in Seeds(count))
            await cases.SampleAsync(property, seed: seed, iter: 1, threads: 1);
    }

    private static IEnumerable<string> Seeds(int count) =>
        Enumerable.Range(1, count).Select(stream => new PCG((uint)stream, new Core.RandomKey(1).Bits(stream)).ToString());
}
