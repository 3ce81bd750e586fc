using AgentsSim.Core.SelfTuning;
using AgentsSim.Regulator.Rounds;

namespace AgentsSim.Regulator.Totals;

/// <summary>Sends each node its own agents' part of a goal, once in an attempt, and only when the goal is needed.</summary>
internal sealed class GoalSender(RegulatorSetup setup, NodeLinks nodes)
{
    private readonly byte[] caps = TotalsLayout.FingerprintOf(setup.Brief.Settings.Caps.Select(cap => cap.Weights));
    private int? lastSent;

    /// <summary>A round is judged by the goal before it, and answered for its own.</summary>
    public void SendFor(int round)
    {
        Send(setup.Brief.Settings.GoalAt(round - 1).Round);
        Send(setup.Brief.Settings.GoalAt(round).Round);
    }

    private void Send(int from)
    {
        if (from <= lastSent)
            return;
        lastSent = from;
        MeterRules rules = setup.Brief.Settings.MeterRulesAt(from, setup.Steer.Tolerance);
        double runaway = StoppingRule.RunawayDistance(Targets.Largest(rules.Target));
        var terms = new GoalTerms(rules.Tolerance, rules.OpenStep, rules.Taxes, runaway, caps);
        for (int node = 0; node < nodes.AgentsOfNode.Length; node++)
        {
            int offset = 0;
            foreach (int[] agents in nodes.AgentsOfNode[node].Chunk(GoalBatch.MostAgents))
            {
                nodes.Tell(node, new GoalBatch(
                    nodes.Attempt, from, offset, Pick(rules.Target, agents), Pick(rules.Min, agents), Pick(rules.Max, agents),
                    Pick(rules.Step, agents), terms));
                offset += agents.Length;
            }
        }
    }

    private static double[] Pick(double[]? values, int[] agents)
    {
        if (values is null)
            return [];
        var each = new PerAgent(values);
        return Array.ConvertAll(agents, agent => each[agent]);
    }
}
