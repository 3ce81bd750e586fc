using AgentsSim.Core.Numerics;
using AgentsSim.Core.Numerics.Kernels;

namespace AgentsSim.Regulator.Policies;

/// <summary>
/// Tells a probe that one event spoiled from one that no repeat can mend. An agent answers only its own intervention, so half of
/// a probe is enough to fit it, and one event leaves a half untouched. Pure.
/// </summary>
internal static class SpoiledProbe
{
    private const int MostParts = 4;
    private const int SpareRounds = 4;

    // Of the largest action; far more than rounding leaves unexplained.
    private const double RoundingShare = 1e-10;

    // Noise within a bound hardly ever leaves residuals whose root mean square is this many times as large.
    private const double OverNoise = 2;

    /// <summary>The rounds that make three parts, after which a probe that never held still is not worth finishing.</summary>
    public static int RoundsToTell(int agents) => 3 * PartLength(agents);

    /// <summary>Whether some agent fits no fixed response in any part of the probe. False if the log cannot tell.</summary>
    /// <param name="probe">Of play without delays.</param>
    /// <param name="options">For the bounds of the noise and of the actions.</param>
    public static bool NeverHeldStill(Episode probe, DesignOptions options)
    {
        int rounds = probe.Actions.Count - 1;
        int agents = probe.Actions[0].Length;
        int parts = Math.Min(MostParts, rounds / PartLength(agents));
        if (parts < 2)
            return false;
        int length = rounds / parts;
        IEnumerable<int> misfits = Enumerable.Range(0, agents);
        for (int part = 0; part < parts; part++)
            misfits = misfits.Intersect(Misfits(probe, part * length, length, options));
        return misfits.Any();
    }

    private static int PartLength(int agents) => agents + 2 + SpareRounds;

    private static List<int> Misfits(Episode probe, int first, int length, DesignOptions options)
    {
        int agents = probe.Actions[0].Length;
        MatrixView shared = MatrixView.Zeros(length, 1 + agents);
        MatrixView offered = MatrixView.Zeros(length, agents);
        MatrixView answered = MatrixView.Zeros(length, agents);
        for (int k = 0; k < length; k++)
        {
            shared[k, agents] = 1;
            for (int agent = 0; agent < agents; agent++)
            {
                shared[k, agent] = probe.Actions[first + k][agent];
                offered[k, agent] = probe.Interventions[first + k][agent];
                answered[k, agent] = probe.Actions[first + k + 1][agent];
            }
        }
        double allowed = (RoundingShare * Spans.Largest(answered.Data)) + (OverNoise * (options.NoiseBound ?? 0));
        int[] unclipped = [.. Enumerable.Range(0, agents).Where(agent => !WasClipped(answered.Column(agent), agent, options))];
        OwnInputFit[] fits = new LeastSquares(shared).FitWithOwnInputs(offered, answered);
        return [.. unclipped.Where(agent => fits[agent].Misfit / Math.Sqrt(length - 1 - agents) > allowed)];
    }

    private static bool WasClipped(ReadOnlySpan<double> actions, int agent, DesignOptions options)
    {
        foreach (double action in actions)
        {
            if (action <= options.Bounds?.Min[agent] || action >= options.Bounds?.Max[agent])
                return true;
        }
        return false;
    }
}
