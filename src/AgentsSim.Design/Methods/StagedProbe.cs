namespace AgentsSim.Design.Methods;

/// <summary>A probe and then, only if its episodes do not serve, another.</summary>
internal sealed class StagedProbe(IProbePlan first, Func<IReadOnlyList<Episode>, bool> serves, IProbePlan second) : IProbePlan
{
    private readonly List<Episode> early = [], late = [];
    private long earlyRounds;
    private bool firstIsOver;

    public ProbeOutlook? Outlook => late.Count > 0 ? second.Outlook?.After(earlyRounds) : first.Outlook;

    public double[]? NextInterventions(IReadOnlyList<Episode> episodes, long round)
    {
        SortOut(episodes, ended: episodes.Count - 1);
        return firstIsOver ? second.NextInterventions(late, round) : first.NextInterventions(episodes, round);
    }

    public bool IsComplete(IReadOnlyList<Episode> episodes)
    {
        SortOut(episodes, ended: episodes.Count);
        return firstIsOver && (late.Count == 0 ? serves(early) : second.IsComplete(late));
    }

    // A resumed probe finds the same boundary, since it goes through the ended episodes one by one.
    private void SortOut(IReadOnlyList<Episode> episodes, int ended)
    {
        while (!firstIsOver && early.Count < ended)
        {
            early.Add(episodes[early.Count]);
            earlyRounds += early[^1].Interventions.Count;
            firstIsOver = first.IsComplete(early);
        }
        while (firstIsOver && early.Count + late.Count < episodes.Count)
            late.Add(episodes[early.Count + late.Count]);
    }
}
