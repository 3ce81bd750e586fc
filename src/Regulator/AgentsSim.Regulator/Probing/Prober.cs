using AgentsSim.Design;

namespace AgentsSim.Regulator.Probing;

/// <summary>Follows a probe plan, and keeps the episodes that it yields.</summary>
internal sealed class Prober(IProbePlan plan, IEnumerable<Episode> soFar)
{
    private readonly List<Episode> episodes = [.. soFar.Select(Copy)];

    /// <summary>A snapshot. An episode that is still open has as many interventions as actions.</summary>
    public IReadOnlyList<Episode> Episodes => [.. episodes.Select(Copy)];

    public Decision Decide(Observation observation)
    {
        if (episodes is not [.., var last] || last.Actions.Count > last.Interventions.Count)
            episodes.Add(Copy(new([], [])));
        ((List<double[]>)episodes[^1].Actions).Add(observation.Actions);
        if (observation.IsLast)
            return new(null);
        if (plan.NextInterventions(episodes, observation.Round) is not { } interventions)
            return new(null, plan.IsComplete(episodes));
        ((List<double[]>)episodes[^1].Interventions).Add(interventions);
        return new(interventions);
    }

    private static Episode Copy(Episode episode) => new(episode.Actions.ToList(), episode.Interventions.ToList());
}
