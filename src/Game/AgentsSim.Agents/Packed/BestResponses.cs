using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using AgentsSim.Core.Numerics.Kernels;
using AgentsSim.Games;

namespace AgentsSim.Agents.Packed;

/// <summary>
/// <see cref="AgentStep.Next"/> for many agents at once, where they play best responses and no timing model acts on them. The
/// operations and their order are those of <see cref="Payoff.BestResponse"/>, so the bits are too.
/// </summary>
internal static class BestResponses
{
    /// <summary>Replaces each aggregate in <paramref name="values"/> by the agent's best response to it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Respond(
        ReadOnlySpan<double> q, ReadOnlySpan<double> w, ReadOnlySpan<double> d, ReadOnlySpan<double> interventions,
        Span<double> values)
    {
        Span<Vector256<double>> lanes = Entrywise.Writable(values);
        ReadOnlySpan<Vector256<double>> qs = Entrywise.Vectors(q), ws = Entrywise.Vectors(w);
        ReadOnlySpan<Vector256<double>> ds = Entrywise.Vectors(d), us = Entrywise.Vectors(interventions);
        for (int i = 0; i < lanes.Length; i++)
            lanes[i] = ((ws[i] * lanes[i]) + ds[i] + us[i]) / qs[i];
        for (int n = lanes.Length * Vector256<double>.Count; n < values.Length; n++)
            values[n] = new Payoff(q[n], w[n], d[n]).BestResponse(values[n], interventions[n]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Clamp(ReadOnlySpan<double> min, ReadOnlySpan<double> max, Span<double> actions)
    {
        Span<Vector256<double>> lanes = Entrywise.Writable(actions);
        ReadOnlySpan<Vector256<double>> mins = Entrywise.Vectors(min), maxes = Entrywise.Vectors(max);
        for (int i = 0; i < lanes.Length; i++)
            lanes[i] = Entrywise.Clamp(lanes[i], mins[i], maxes[i]);
        for (int n = lanes.Length * Vector256<double>.Count; n < actions.Length; n++)
            actions[n] = Math.Clamp(actions[n], min[n], max[n]);
    }
}
