namespace AgentsSim.Agents;

/// <summary>What has reached an agent when it is its turn: its neighbors' actions, in link order, and its intervention.</summary>
internal sealed record Turn(Moment Moment, ReadOnlyMemory<double> Neighbors, double Intervention, ICanTell ReplyTo);

internal sealed record Acted(int Resident, double Action, bool Revised);

/// <summary>One agent in round-based play. <paramref name="action"/> is its last, if the run is being resumed.</summary>
internal sealed class AgentActor(AgentSetup setup, RevisionRule revision, double action) : UntypedActor
{
    private Agent agent = new(setup, revision, action);

    protected override void OnReceive(object message)
    {
        if (message is not Turn turn)
        {
            Unhandled(message);
            return;
        }
        bool revised = agent.TakeTurn(turn.Moment, turn.Neighbors.Span, turn.Intervention);
        turn.ReplyTo.Tell(new Acted(agent.Setup.Resident, agent.Action, revised), Self);
    }
}
