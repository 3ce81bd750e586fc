using System.Numerics;
using System.Runtime.CompilerServices;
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
        int n = 0;
        for (; n <= values.Length - Vector<double>.Count; n += Vector<double>.Count)
        {
            Vector<double> pull = Vector.Create(w[n..]) * Vector.Create<double>(values[n..]);
            Vector<double> response = (pull + Vector.Create(d[n..]) + Vector.Create(interventions[n..])) / Vector.Create(q[n..]);
            response.CopyTo(values[n..]);
        }
        for (; n < values.Length; n++)
            values[n] = new Payoff(q[n], w[n], d[n]).BestResponse(values[n], interventions[n]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Clamp(ReadOnlySpan<double> min, ReadOnlySpan<double> max, Span<double> actions)
    {
        int n = 0;
        for (; n <= actions.Length - Vector<double>.Count; n += Vector<double>.Count)
        {
            Vector<double> action = Vector.Create<double>(actions[n..]);
            Vector<double> least = Vector.Create(min[n..]);
            Vector<double> most = Vector.Create(max[n..]);

            // Vector.Clamp would turn −0 into 0 at a bound of 0, which Math.Clamp does not.
            action = Vector.ConditionalSelect(Vector.LessThan(action, least), least, action);
            action = Vector.ConditionalSelect(Vector.GreaterThan(action, most), most, action);
            action.CopyTo(actions[n..]);
        }
        for (; n < actions.Length; n++)
            actions[n] = Math.Clamp(actions[n], min[n], max[n]);
    }
}
