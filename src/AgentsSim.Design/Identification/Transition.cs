namespace AgentsSim.Design.Identification;

/// <summary>One logged round: x(k), u(k) and x(k+1), with its weight in a fit.</summary>
/// <param name="Actions">x(k).</param>
/// <param name="Interventions">u(k).</param>
/// <param name="Next">x(k+1).</param>
/// <param name="Continues">Whether the transition before it belongs to the same episode.</param>
/// <param name="Weight">At most 1.</param>
internal sealed record Transition(double[] Actions, double[] Interventions, double[] Next, bool Continues, double Weight = 1)
{
    /// <summary>
    /// The log's transitions. Rounding errors grow with the actions, so rounds in which an unstable game has run far
    /// away are scaled down; otherwise their errors would drown the rounds that tell something.
    /// </summary>
    public static Transition[] Of(ProbeLog log)
    {
        Transition[] all =
        [
            .. from episode in log.Episodes
               from k in Enumerable.Range(0, episode.Rounds())
               select new Transition(episode.Actions[k], episode.Interventions[k], episode.Actions[k + 1], k > 0),
        ];
        double[] sizes = Vectors.Of(all.Length, k => Math.Max(Spans.Largest(all[k].Actions), Spans.Largest(all[k].Next)));
        double[] ascending = [.. sizes];
        Array.Sort(ascending);
        double full = Exactness.FullWeightRange * ascending.ElementAtOrDefault(2 * log.Names.Count);
        return [.. all.Select((each, k) => full > 0 && sizes[k] > full ? each with { Weight = full / sizes[k] } : each)];
    }
}
