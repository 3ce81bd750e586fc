using AgentsSim.Core.SelfTuning;
using AgentsSim.Regulator;

namespace AgentsSim.Analysis.Live;

/// <summary>The count that a regulator which sees only totals is told, worked out again from the experimenter's rounds.</summary>
internal sealed class UnsettledCount(RegulatorSettings told, double tolerance)
{
    private RoundRecord? earlier;

    /// <summary>Call it with the rounds in order: whether an agent is at rest depends on the round before.</summary>
    public int Of(RoundRecord round)
    {
        // Such a run has no probe, so its rounds are those of steering. Each is judged by the goal that was in force before it.
        MeterRules rules = told.MeterRulesAt(round.Round - 1, tolerance);
        RoundRecord? before = earlier?.Round == round.Round - 1 ? earlier : null;
        earlier = round;
        AgentStanding StandingOf(int agent) => rules.StandingOf(
            agent, round.Actions[agent], before?.Actions[agent] ?? double.NaN, before?.Interventions?[agent] ?? 0);
        return Enumerable.Range(0, round.Actions.Length).Count(agent => StandingOf(agent) == AgentStanding.Unsettled);
    }
}
