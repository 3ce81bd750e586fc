using AgentsSim.Common;
using AgentsSim.Core.SelfTuning;

namespace AgentsSim.Agents.Meters;

/// <summary>The regulator's goal for a node's own agents, from a round of steering on.</summary>
internal sealed record NodeGoal(int Round, MeterRules Rules, double RunawayDistance);

/// <summary>Puts together the goals that the regulator sends. A round needs at most the last two.</summary>
internal sealed class NodeGoals(NodeSetup node)
{
    private readonly byte[] ownCaps = TotalsLayout.FingerprintOf(node.Metering!.CapWeights);
    private NodeGoal? earlier;
    private NodeGoal? latest;

    public bool IsEmpty => latest is null;

    public NodeGoal At(int round) => (latest?.Round <= round ? latest : earlier)
        ?? throw new InvalidOperationException($"The regulator has sent no goal for round {round}.");

    public NodeGoal? NewAt(int round) => latest?.Round == round ? latest : null;

    public void Take(GoalBatch batch)
    {
        if (!batch.Terms.Caps.SequenceEqual(ownCaps))
        {
            throw new InputException(
                $"node-{node.Node + 1} refuses the regulator's caps, because their weights are not those in its own file, " +
                "which it has checked for singling out agents. Change the scenario, and run 'agentssim split' again.");
        }
        if (batch.Offset == 0)
        {
            earlier = latest;
            latest = new(batch.Round, EmptyRulesLike(batch), batch.Terms.RunawayDistance);
        }
        MeterRules rules = latest!.Rules;
        batch.Target.CopyTo(rules.Target, batch.Offset);
        if (rules is { Min: { } min, Max: { } max })
        {
            batch.Min.CopyTo(min, batch.Offset);
            batch.Max.CopyTo(max, batch.Offset);
        }
        if (rules.Step is { } step)
            batch.Step.CopyTo(step, batch.Offset);
    }

    private MeterRules EmptyRulesLike(GoalBatch batch)
    {
        double[]? RoomFor(double[] values) => values is [] ? null : new double[node.Count];
        return new(new double[node.Count], batch.Terms.Tolerance, batch.Terms.OpenStep)
        {
            Min = RoomFor(batch.Min),
            Max = RoomFor(batch.Max),
            Step = RoomFor(batch.Step),
            Taxes = batch.Terms.Taxes,
        };
    }
}
