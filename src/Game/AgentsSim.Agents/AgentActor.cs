using System.Runtime.CompilerServices;

namespace AgentsSim.Agents;

/// <summary>An agent's first message, and all that it ever knows. <c>Action</c> is its last, if the run is being resumed.</summary>
internal sealed record BecomeAgent(AgentSetup Setup, RevisionRule Revision, double Action);

/// <summary>
/// One agent in round-based play. Its setup comes as a message, because Akka would keep a <see cref="Props"/> of its own for
/// as long as it lives.
/// </summary>
internal sealed class AgentActor : ActorBase
{
    private Agent agent;

    // Akka's way on to Receive would visit one more object for each agent.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override bool AroundReceive(Receive receive, object message)
    {
        if (message is not Turn turn)
            return base.AroundReceive(receive, message);
        bool revised = agent.TakeTurn(turn.Moment, turn.Neighbors, turn.Intervention);
        turn.Answer(agent.Action, revised);
        return true;
    }

    protected override bool Receive(object message)
    {
        if (message is not BecomeAgent first)
            return false;
        agent = new(first.Setup, first.Revision, first.Action);
        return true;
    }
}
