namespace AgentsSim.Design.Methods;

/// <summary>The error of a fit on a declared network. Each agent has a small triangular factor of its own regressors.</summary>
internal sealed class NetworkFitError : IFitError
{
    private const int AgentsPerPiece = 64;

    private readonly AgentError[] agents;

    private NetworkFitError(AgentError[] agents)
    {
        this.agents = agents;
        Radii = Array.ConvertAll(agents, agent => agent.Radius);
    }

    public double[] Radii { get; }

    /// <summary>Null if the log does not determine some agent's fit.</summary>
    public static NetworkFitError? Of(KnownNetwork network, Transition[] rounds, ActionBounds? bounds, double noiseBound)
    {
        var agents = new AgentError?[network.RowStarts.Length - 1];
        int pieces = (agents.Length + AgentsPerPiece - 1) / AgentsPerPiece;
        Workers.Run(pieces, Workers.For(10.0 * rounds.Length * SparseNeeds.Effort(network)), piece =>
        {
            int end = Math.Min(agents.Length, (piece + 1) * AgentsPerPiece);
            for (int agent = piece * AgentsPerPiece; agent < end; agent++)
                agents[agent] = OfAgent(network, agent, Unclipped(rounds, bounds, agent), noiseBound);
        });
        return Array.Exists(agents, agent => agent is null) ? null : new(agents!);
    }

    public double[] Reach(double constant, double[] actions, double[] interventions) => Vectors.Of(agents.Length, agent =>
    {
        double[] regressors = agents[agent].Neighborhood.Regressors(actions, interventions[agent]);
        regressors[Neighborhood.Constant] = constant;
        return agents[agent].Reach(regressors);
    });

    // An agent's regressors hold no intervention but its own.
    public double[] ReachOfSlopes() => Reach(constant: 0, new double[agents.Length], Vectors.Of(agents.Length, _ => 1));

    private static Transition[] Unclipped(Transition[] rounds, ActionBounds? bounds, int agent) =>
        bounds is null ? rounds : Array.FindAll(rounds, round => !bounds.Holds(agent, round.Next[agent]));

    private static AgentError? OfAgent(KnownNetwork network, int agent, Transition[] rounds, double noiseBound)
    {
        if (AgentRegression.Of(network, agent, rounds, CancellationToken.None) is not { } fit)
            return null;
        var neighborhood = new Neighborhood(network, agent);
        MatrixView regressors = MatrixView.Zeros(rounds.Length, neighborhood.Unknowns);
        for (int k = 0; k < rounds.Length; k++)
        {
            double[] row = neighborhood.Regressors(rounds[k].Actions, rounds[k].Interventions[agent]);
            for (int j = 0; j < row.Length; j++)
                regressors[k, j] = fit.Weights[k] * row[j];
        }

        // The errors' energy is the residuals' plus that of the fit's own error, which therefore has only the rest.
        double rounding = fit.RoundingError(agent) * Math.Sqrt(rounds.Length);
        double total = (noiseBound * Spans.Norm(fit.Weights)) + rounding;
        double unexplained = Spans.Norm(fit.Residuals.Column(0));
        double radius = Math.Sqrt(Math.Max(0, (total * total) - (unexplained * unexplained))) + rounding;
        return new(neighborhood, Packed(QrFactor.InPlace(regressors).R), radius);
    }

    private static double[] Packed(MatrixView upper)
    {
        List<double> entries = [];
        for (int column = 0; column < upper.Columns; column++)
            entries.AddRange(upper.Column(column)[..(column + 1)]);
        return [.. entries];
    }

    // The factor R is kept column by column, without the zeros below its diagonal.
    private sealed record AgentError(Neighborhood Neighborhood, double[] Factor, double Radius)
    {
        // ‖R⁻ᵀφ‖, by forward substitution in place.
        public double Reach(double[] regressors)
        {
            int next = 0;
            for (int i = 0; i < regressors.Length; i++)
            {
                for (int j = 0; j < i; j++)
                    regressors[i] -= Factor[next++] * regressors[j];
                regressors[i] /= Factor[next++];
            }
            return Spans.Norm(regressors);
        }
    }
}
