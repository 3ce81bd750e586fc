using AgentsSim.Core.SelfTuning;

namespace AgentsSim.Regulator.Recording;

/// <summary>Names the agents whom the budget kept from their targets at the end of a self-tuning run. Pure.</summary>
public static class HeldAgents
{
    /// <summary>The summary lists no more names than this. Its reason counts them all.</summary>
    public const int MostListed = 10_000;

    public static RunSummary NamedIn(
        RunSummary summary, RegulatorBrief brief, SteerSettings steer, double[]? actions, double[]? interventions)
    {
        if (summary is not { SelfTuning: true, Status: RunStatus.NotConverged } || actions is null || interventions is null)
            return summary;
        MeterRules rules = brief.Settings.MeterRulesAt(summary.SteerRounds - 1, steer.Tolerance);
        int[] held =
        [
            .. Enumerable.Range(0, actions.Length).Where(agent => rules.IsHeldBack(agent, actions[agent], interventions[agent])),
        ];
        if (held is [])
            return summary;

        IReadOnlyList<string> names = brief.NamesOrIds();
        string listed = Wording.List(held.Select(agent => names[agent]));
        string who = held.Length == 1
            ? $"The intervention of agent {listed} stands"
            : $"The interventions of {Wording.Count(held.Length, "agent")} ({listed}) stand";
        return summary with
        {
            AtLimit = [.. held.Take(MostListed).Select(agent => names[agent])],
            Reason = $"{summary.Reason} {who} at a limit of the budget. Widen the budget, or move the target.",
        };
    }
}
