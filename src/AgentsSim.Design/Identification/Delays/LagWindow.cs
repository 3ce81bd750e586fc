namespace AgentsSim.Design.Identification;

/// <summary>The lags that one regression tries.</summary>
/// <param name="Lead">
/// How far ahead others' actions are tried. An agent that is observed later than another seems to act after it.
/// </param>
/// <param name="ActionLag">The oldest action that is tried.</param>
/// <param name="InterventionLag">The oldest intervention that is tried.</param>
/// <param name="FromRest">
/// Before an episode, actions were its first and interventions 0. Otherwise its first rounds are skipped.
/// </param>
internal sealed record LagWindow(int Lead, int ActionLag, int InterventionLag, bool FromRest)
{
    /// <summary>
    /// The windows for delays of each kind up to a bound, the cheapest in data first. An observation delay adds to the
    /// intervention's, and the difference of two agents' observation delays adds to that of their link.
    /// </summary>
    public static LagWindow[] UpTo(int delay) =>
    [
        new(0, delay, 2 * delay, FromRest: true),
        new(0, delay, delay, FromRest: false),
        new(0, delay, 2 * delay, FromRest: false),
        new(delay, 2 * delay, 2 * delay, FromRest: true),
        new(delay, 2 * delay, 2 * delay, FromRest: false),
    ];

    /// <summary>The constant, the agent's own interventions, its own action, and every lag of every other agent.</summary>
    public long Unknowns(int agents) => InterventionLag + 3L + ((agents - 1L) * (Lead + ActionLag + 1));

    /// <summary>The rounds k of an episode for which x(k + 1) and every lag are known.</summary>
    public IEnumerable<int> RoundsOf(Episode episode)
    {
        int first = FromRest ? 0 : Math.Max(ActionLag, InterventionLag);
        return Enumerable.Range(first, Math.Max(0, episode.Actions.Count - Math.Max(1, Lead) - first));
    }
}
