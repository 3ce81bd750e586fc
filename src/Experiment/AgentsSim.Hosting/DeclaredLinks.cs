namespace AgentsSim.Hosting;

/// <summary>
/// When the network that the regulator was told of stops being true. The regulator fits a strength for each declared link or,
/// knowing the weights, one for each agent. So a new link makes the declaration false, and so do weights that are no longer in
/// proportion. A later event may make it true again.
/// </summary>
internal sealed class DeclaredLinks
{
    // Weights that were scaled alike, and written out, differ in their ratios by rounding alone.
    private const double SameRatio = 1e-14;

    private readonly Network declared;
    private readonly bool knowsWeights;

    // The rounds that change links, and after each an agent whose links are not as declared, if there is one.
    private readonly List<int> rounds = [];
    private readonly List<int?> departing = [];

    public DeclaredLinks(Network declared, bool knowsWeights, IEnumerable<LinkChange> changes)
    {
        this.declared = declared;
        this.knowsWeights = knowsWeights;
        Dictionary<int, Dictionary<int, double>> changedRows = [];
        SortedSet<int> stale = [];
        foreach (IGrouping<int, LinkChange> round in changes.GroupBy(change => change.Round))
        {
            foreach (IGrouping<int, LinkChange> agent in round.GroupBy(change => change.To))
            {
                if (!changedRows.TryGetValue(agent.Key, out Dictionary<int, double>? weights))
                    changedRows[agent.Key] = weights = [];
                foreach (LinkChange change in agent)
                    weights[change.From] = change.Weight;
                if (IsAsDeclared(agent.Key, weights))
                    stale.Remove(agent.Key);
                else
                    stale.Add(agent.Key);
            }
            rounds.Add(round.Key);
            departing.Add(stale.Count > 0 ? stale.Min : null);
        }
    }

    /// <summary>The name of an agent whose links are not as declared once that round's events have happened, or null.</summary>
    public string? DepartingAgent(int round)
    {
        int found = rounds.BinarySearch(round);
        int last = found >= 0 ? found : ~found - 1;
        return last >= 0 && departing[last] is { } agent ? declared.Names[agent] : null;
    }

    private bool IsAsDeclared(int agent, Dictionary<int, double> changed)
    {
        if (changed.Any(link => link.Value != 0 && declared.WeightOf(link.Key, agent) == 0))
            return false;
        if (!knowsWeights)
            return true;
        List<double> ratios = [];
        for (int link = declared.RowStarts[agent]; link < declared.RowStarts[agent + 1]; link++)
        {
            double weight = declared.Weights[link];
            ratios.Add(changed.GetValueOrDefault(declared.Sources[link], weight) / weight);
        }
        return ratios.TrueForAll(ratio => Math.Abs(ratio - ratios[0]) <= SameRatio * Math.Abs(ratios[0]));
    }
}
