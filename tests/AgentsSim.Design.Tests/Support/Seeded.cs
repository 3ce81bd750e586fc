using AgentsSim.Common;
using CsCheck;

namespace AgentsSim.Design.Tests.Support;

internal static class Seeded
{
    /// <summary>Checks a property on the same draws in every run; CsCheck's own seed fixes only the first.</summary>
    public static void Check<T>(Gen<T> cases, int count, Action<T> property)
    {
        for (uint stream = 1; stream <= count; stream++)
            cases.Sample(property, seed: new PCG(stream, new RandomKey(1).Bits(stream)).ToString(), iter: 1, threads: 1);
    }
}
