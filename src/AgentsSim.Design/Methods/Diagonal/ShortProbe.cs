namespace AgentsSim.Design.Methods;

/// <summary>The few episodes that the diagonal method needs, however many agents there are.</summary>
internal sealed class ShortProbe(ProbeRequest request) : IProbePlan
{
    private readonly ProbeRange range = ProbeRange.Of(request);
    private readonly int randomRounds = DiagonalProbe.RandomRoundsFor(request.Target.Length, request.Design.Timing);
    private (int Episode, int? Length) planned = (-1, null);

    public double[]? NextInterventions(IReadOnlyList<Episode> episodes, long round)
    {
        (int episode, Episode open) = (episodes.Count - 1, episodes[^1]);
        int step = open.Interventions.Count;
        if (step >= LengthOf(episode, episodes) || (step > 0 && Spans.Largest(open.Actions[^1]) > request.Probe.Guard))
            return null;
        // A held intervention shares its array, which halves the log of a million agents.
        return step > 0 && DiagonalProbe.Holds(episode)
            ? open.Interventions[^1]
            : range.At(agent => DiagonalProbe.Level(request.Key, episode, step, agent));
    }

    public bool IsComplete(IReadOnlyList<Episode> episodes) => LengthOf(episodes.Count, episodes) is null;

    private int? LengthOf(int episode, IReadOnlyList<Episode> episodes)
    {
        if (planned.Episode != episode)
            planned = (episode, DiagonalProbe.NextEpisode([.. episodes.Take(episode)], request.Probe.Rounds, randomRounds));
        return planned.Length;
    }
}
