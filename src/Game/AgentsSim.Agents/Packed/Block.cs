namespace AgentsSim.Agents.Packed;

/// <summary>Plays the rounds of consecutive agents of a node. Their last actions are those on the newest board.</summary>
internal sealed class Block(NodeSetup node, BoardLayout layout, int first, int count)
{
    private readonly BlockAgents agents = new(node, first, count);
    private readonly MessageRouter router = new(node, layout);
    private readonly AgentStep step = new(node.Response, new(node.Timing, node.AgentsInGame, node.TimingKey));
    private double[] heard = [];

    /// <summary>Returns the least of its agents' <see cref="Signals.InformedAsOf"/>.</summary>
    public int Play(Signals signals, double[] nextBoard)
    {
        agents.UndergoEventsUpTo(signals.Moment.SteerRound);
        Moment moment = signals.Moment;
        double[] lastBoard = signals.Actions.Newest;
        int least = int.MaxValue;
        for (int place = 0, resident = first; place < count; place++, resident++)
        {
            ReadOnlySpan<double> weights = agents.WeightsOf(place);
            if (heard.Length < weights.Length)
                heard = new double[weights.Length];
            Span<double> neighbors = heard.AsSpan(0, weights.Length);
            Received received = router.Receive(resident, signals, neighbors);
            AgentTraits agent = agents.TraitsOf(place);
            double action = lastBoard[resident];
            if (step.Revises(agent.Id, moment))
            {
                action = step.Next(agent, moment, AgentStep.Aggregate(weights, neighbors), received.Intervention, action);
                signals.InformedAsOf[resident] = received.OldestStep;
            }
            nextBoard[resident] = action;
            least = Math.Min(least, signals.InformedAsOf[resident]);
        }
        return least;
    }
}
