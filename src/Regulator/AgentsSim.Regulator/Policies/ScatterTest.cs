using System.Collections.Immutable;

namespace AgentsSim.Regulator.Policies;

/// <summary>
/// Tests a noise bound over many rounds. One round must be allowed the fit's worst error too, which is several times the bound.
/// But that error hardly changes from round to round, so an agent's offsets from its predictions must all lie within about the
/// bound of one number. A round that leaves no such number is a miss. A shift in d makes one miss, and too much noise makes
/// them again and again. Pure.
/// </summary>
internal static class ScatterTest
{
    private const int MissesToRefute = 4;

    // Misses further apart than this are taken for separate, small shifts in d.
    private const int MostRoundsBetween = 100;

    /// <summary>The agents whose run of misses refutes the bound, ascending.</summary>
    public static int[] Refuting(ScatterNotes notes) =>
        [.. notes.Misses.Where(each => each.Value.Count >= MissesToRefute).Select(each => each.Key).Order()];

    /// <summary>For a new model, whose offsets are others. The misses still count.</summary>
    public static ScatterNotes Restarted(ScatterNotes notes) => Open(notes.Low.Length) with { Misses = notes.Misses };

    /// <param name="before">Null in the first round.</param>
    /// <param name="round">The round of steering.</param>
    /// <param name="offsets">Each action less its prediction; NaN where a bound hides the response.</param>
    /// <param name="allowed">How far each may be from the agent's steady offset.</param>
    /// <param name="shifted">The agents whose offset has jumped in this round, which is reported by itself.</param>
    public static ScatterNotes After(ScatterNotes? before, int round, double[] offsets, double[] allowed, int[] shifted)
    {
        before ??= Open(offsets.Length);
        double[] low = [.. before.Low];
        double[] high = [.. before.High];
        ImmutableDictionary<int, MissRun> misses = before.Misses;
        foreach (int agent in shifted)
        {
            low[agent] = double.NegativeInfinity;
            high[agent] = double.PositiveInfinity;
        }
        for (int agent = 0; agent < offsets.Length; agent++)
        {
            if (!double.IsFinite(offsets[agent]))
                continue;
            double least = offsets[agent] - allowed[agent];
            double most = offsets[agent] + allowed[agent];
            bool isMiss = least > high[agent] || most < low[agent];
            low[agent] = isMiss ? least : Math.Max(low[agent], least);
            high[agent] = isMiss ? most : Math.Min(high[agent], most);
            if (isMiss)
                misses = misses.SetItem(agent, Extended(misses.GetValueOrDefault(agent), round));
        }
        return new(low, high, misses);
    }

    private static MissRun Extended(MissRun? run, int round) => run is null || round - run.Last > MostRoundsBetween
        ? new(round, round, 1)
        : run with { Last = round, Count = run.Count + 1 };

    private static ScatterNotes Open(int agents) => new(
        [.. Enumerable.Repeat(double.NegativeInfinity, agents)], [.. Enumerable.Repeat(double.PositiveInfinity, agents)],
        ImmutableDictionary<int, MissRun>.Empty);
}
