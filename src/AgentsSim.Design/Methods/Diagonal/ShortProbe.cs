namespace AgentsSim.Design.Methods;

/// <summary>The few episodes that the diagonal method needs, however many agents there are.</summary>
internal sealed class ShortProbe(ProbeRequest request) : IProbePlan
{
    private readonly ProbeRange range = ProbeRange.Of(request);
    private readonly int randomRounds = DiagonalProbe.RandomRoundsFor(request.Target.Length, request.Design.Timing);
    private (int Episode, int? Length) planned = (-1, null);

    // The rounds up to the end of the episode that was planned last.
    private long plannedRounds;

    public ProbeOutlook Outlook => new(Math.Max(plannedRounds, ExpectedRounds)) { IsAsked = request.Probe.Rounds is not null };

    private long ExpectedRounds => request.Probe.Rounds is { } asked
        ? Math.Max(asked, DiagonalProbe.OpeningRounds)
        : DiagonalProbe.OpeningRounds + (request.Design.Timing is { DisturbsProbe: true } ? randomRounds : 0L);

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
        if (planned.Episode == episode)
            return planned.Length;
        Episode[] finished = [.. episodes.Take(episode)];
        planned = (episode, DiagonalProbe.NextEpisode(finished, request.Probe.Rounds, randomRounds));
        plannedRounds = finished.Sum(each => (long)each.Interventions.Count) + (planned.Length ?? 0);
        return planned.Length;
    }
}
