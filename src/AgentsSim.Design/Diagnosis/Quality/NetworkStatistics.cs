namespace AgentsSim.Design.Diagnosis;

/// <summary>The errors of a fit on a declared network, in which each agent has a regression of its own.</summary>
internal static class NetworkStatistics
{
    private const int AgentsPerPiece = 256;

    /// <summary>Null if the fit is exact.</summary>
    public static FitStatistics? Of(NetworkFit fit, DesignRequest request)
    {
        if (fit.Agents.All(agent => agent.IsExact))
            return null;
        KnownNetwork network = request.Options.Network!;
        Transition[] rounds = Transition.Of(request.Log);
        ActionBounds? bounds = request.Options.Bounds;
        Transition[] FreeRounds(int agent) =>
            bounds is null ? rounds : Array.FindAll(rounds, round => !bounds.Holds(agent, round.Next[agent]));
        int heldOut = Enumerable.Range(0, request.Agents)
            .Min(agent => HeldOutScore.RoundsOf(FreeRounds(agent).Length, network.Unknowns(agent)));

        var agents = new AgentStatistics[request.Agents];
        int threads = Workers.For(4.0 * rounds.Length * SparseNeeds.Effort(network));
        Workers.Run(((agents.Length - 1) / AgentsPerPiece) + 1, threads, piece =>
        {
            int end = Math.Min(agents.Length, (piece + 1) * AgentsPerPiece);
            for (int agent = piece * AgentsPerPiece; agent < end && !request.Cancel.IsCancellationRequested; agent++)
            {
                AgentSample sample = AgentRegression.Sample(network, agent, FreeRounds(agent), request.Target);
                agents[agent] = sample.Statistics(request.Target[agent], heldOut);
            }
        });
        request.Cancel.ThrowIfCancellationRequested();
        return new(fit.Model, agents, heldOut);
    }
}
