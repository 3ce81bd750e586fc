namespace AgentsSim.Design.Strategies;

/// <summary>A probe, and whether its episodes make any further probe needless.</summary>
internal sealed record ProbeStage(ProbeKind Kind, IProbePlan Plan, Func<IReadOnlyList<Episode>, bool> Serves);

/// <summary>Plays probes one after another, until one serves.</summary>
internal sealed class StagedProbe(IReadOnlyList<ProbeStage> stages) : IProbePlan
{
    // The stage of each episode so far, and the episodes of the stage under way.
    private readonly List<ProbeKind> kinds = [];
    private List<Episode> own = [];
    private int stage;
    private long earlierRounds;

    public ProbeOutlook? Outlook => Current.Plan.Outlook?.After(earlierRounds);

    private ProbeStage Current => stages[stage];

    private bool IsLastStage => stage == stages.Count - 1;

    public double[]? NextInterventions(IReadOnlyList<Episode> episodes, long round)
    {
        TakeIn(episodes);
        return Current.Plan.NextInterventions(own, round);
    }

    public bool IsComplete(IReadOnlyList<Episode> episodes)
    {
        TakeIn(episodes);
        return Current.Plan.IsComplete(own) && (IsLastStage || Current.Serves(own));
    }

    public IReadOnlyList<Episode> Named(IReadOnlyList<Episode> episodes)
    {
        TakeIn(episodes);
        return [.. episodes.Select((episode, index) => episode with { Probe = kinds[index] })];
    }

    // A resumed probe finds the same boundaries, since it goes through the episodes one by one.
    private void TakeIn(IReadOnlyList<Episode> episodes)
    {
        // A caller may pass a new object for the episode that was open.
        if (own.Count > 0)
            own[^1] = episodes[kinds.Count - 1];
        while (kinds.Count < episodes.Count)
        {
            if (own.Count > 0 && !IsLastStage && Current.Plan.IsComplete(own))
            {
                earlierRounds += own.Sum(episode => (long)episode.Interventions.Count);
                own = [];
                stage++;
            }
            own.Add(episodes[kinds.Count]);
            kinds.Add(Current.Kind);
        }
    }
}
