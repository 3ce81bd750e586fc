using AgentsSim.Games;
using Akka.Actor;

namespace AgentsSim.Agents;

/// <summary>What has reached an agent when it is its turn: its neighbors' actions, in link order, and its intervention.</summary>
internal sealed record Turn(
    Moment Moment, ReadOnlyMemory<double> Neighbors, double Intervention, double LastAction, ICanTell ReplyTo);

internal sealed record Acted(int Resident, double Action);

/// <summary>One agent. It alone uses its q, w, d and link weights, and all that it ever sends is its action.</summary>
internal class AgentActor : UntypedActor
{
    private readonly Payoff payoff;
    private readonly ReadOnlyMemory<double> weights;
    private readonly RevisionRule revision;
    private readonly int id;

    public AgentActor(NodeSetup node, int resident, RevisionRule revision)
    {
        (Resident, id, this.revision) = (resident, node.Agents.Ids[resident], revision);
        weights = node.Links.Weights.AsMemory(node.LinksOf(resident));
        var truth = new Payoff(node.Agents.Q[resident], node.Agents.W[resident], node.Agents.D[resident]);
        payoff = node.Mask is { } mask ? Masking.Apply(truth, mask, node.MaskSecret, id) : truth;
    }

    protected int Resident { get; }

    protected override void OnReceive(object message)
    {
        if (message is not Turn turn)
        {
            Unhandled(message);
            return;
        }
        double best = payoff.BestResponse(Aggregate(turn.Neighbors.Span), turn.Intervention);
        turn.ReplyTo.Tell(new Acted(Resident, revision.Next(id, turn.Moment, turn.LastAction, best)), Self);
    }

    // Summed in link order, never in order of arrival, so that the result is the same everywhere.
    private double Aggregate(ReadOnlySpan<double> neighbors)
    {
        ReadOnlySpan<double> weight = weights.Span;
        double sum = 0;
        for (int link = 0; link < weight.Length; link++)
            sum += weight[link] * neighbors[link];
        return sum;
    }
}
