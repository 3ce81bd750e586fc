using MathNet.Numerics.Distributions;

namespace AgentsSim.Design.Identification;

/// <summary>
/// Fits xₙ(k + 1) = c + Σ aₘxₘ(k) + b·uₙ(k) for every agent; then q = 1/b, d = c/b and wₙPₙₘ = aₘ/b. The regressors
/// differ only in the agent's own intervention, so one QR factorization of the others serves all N fits.
/// </summary>
internal sealed class ParameterRegression
{
    /// <summary>The couplings of more agents would fill gigabytes.</summary>
    public const int MostAgents = 3000;

    // The chance that noise alone puts any false link into the whole network.
    private const double FalseLinkChance = 0.01;

    // Rounds that have grown past this multiple of the opening ones are scaled down, or their rounding would bury the rest.
    private const double LargestGrowth = 1e4;

    // In an exact fit, a weight that moves the action by less than this share of it is rounding, not a link.
    private const double LinkFloor = 100 * Exactness.Share;

    private const double LeastIndependence = 1e-11;

    private readonly IReadOnlyList<string> names;
    private readonly int agents, shared, rounds;
    private readonly MatrixView interventions, responses;
    private readonly LeastSquares onActions;

    private ParameterRegression(ProbeLog log, CancellationToken cancel)
    {
        names = log.Names;
        agents = log.Names.Count;
        shared = agents + 1;
        rounds = log.Rounds;
        if (rounds < ParameterEstimate.LeastRounds(agents))
        {
            throw new DesignException(
                DesignFailure.TooLittleData,
                $"The log has {rounds} rounds, and the parameters of {agents} agents need " +
                $"{ParameterEstimate.LeastRounds(agents)}.");
        }
        MatrixView regressors = MatrixView.Zeros(rounds, shared);
        interventions = MatrixView.Zeros(rounds, agents);
        responses = MatrixView.Zeros(rounds, agents);
        Fill(log, regressors);

        onActions = new(regressors, cancel);
        MatrixView factor = onActions.Factor;
        for (int column = 1; column < shared; column++)
        {
            if (!(Math.Abs(factor[column, column]) > LeastIndependence * Spans.Norm(factor.Column(column))))
                throw Unexciting($"the action of agent '{names[column - 1]}' is constant, or follows from the others'");
        }
    }

    /// <exception cref="DesignException">The log is too short, or its interventions do not vary.</exception>
    public static ParameterEstimate Of(ProbeLog log, CancellationToken cancel) =>
        new ParameterRegression(log, cancel).Solve(log, cancel);

    /// <summary>The bare fits. Null if the log does not determine them.</summary>
    public static OwnInputFit[]? FitsOf(ProbeLog log, CancellationToken cancel)
    {
        try
        {
            return new ParameterRegression(log, cancel).Fits();
        }
        catch (DesignException)
        {
            return null;
        }
    }

    private static DesignException Unexciting(string cause) => new(
        DesignFailure.UnexcitingData,
        $"The log does not determine the parameters: {cause}. Every intervention must vary on its own.");

    // The size that Student's t passes with the given chance, by Wallace's approximation, which holds far into the tails.
    private static double StudentThreshold(int freedom, double chance) =>
        Math.Sqrt(freedom * (Math.Exp(Math.Pow(Normal.InvCDF(0, 1, chance / 2), 2) / (freedom - 0.5)) - 1));

    private void Fill(ProbeLog log, MatrixView regressors)
    {
        int row = 0;
        double opening = 0;
        foreach (Episode episode in log.Episodes)
        {
            for (int round = 0; round < episode.Actions.Count - 1; round++, row++)
            {
                (double[] x, double[] u, double[] next) =
                    (episode.Actions[round], episode.Interventions[round], episode.Actions[round + 1]);
                double size = Math.Max(Spans.Largest(x), Spans.Largest(next));
                opening = opening == 0 ? size : opening;
                double weight = regressors[row, 0] = size > LargestGrowth * opening ? LargestGrowth * opening / size : 1;
                for (int agent = 0; agent < agents; agent++)
                {
                    regressors[row, agent + 1] = weight * x[agent];
                    interventions[row, agent] = weight * u[agent];
                    responses[row, agent] = weight * next[agent];
                }
            }
        }
    }

    // It overwrites the interventions and the responses.
    private OwnInputFit[] Fits()
    {
        double[] offered = Vectors.Of(agents, agent => Spans.Norm(interventions.Column(agent)));
        OwnInputFit[] fits = onActions.FitWithOwnInputs(interventions, responses);
        for (int agent = 0; agent < agents; agent++)
        {
            if (!(fits[agent].Variation > LeastIndependence * offered[agent]))
                throw Unexciting($"the intervention of agent '{names[agent]}' is constant, or follows from the actions");
        }
        return fits;
    }

    private ParameterEstimate Solve(ProbeLog log, CancellationToken cancel)
    {
        double[] sizes = Vectors.Of(agents, agent => Spans.Norm(responses.Column(agent)) / Math.Sqrt(rounds));
        double[] spreads = onActions.Spreads();
        OwnInputFit[] fits = Fits();
        bool[] hasInertia = new bool[agents];
        int freedom = rounds - shared - 1;
        double threshold = StudentThreshold(freedom, FalseLinkChance / agents / agents);
        var estimate = new ParameterEstimate(
            InferenceMethod.LeastSquares, new double[agents], new double[agents], new double[agents][], new int[agents][]);
        foreach ((int agent, OwnInputFit fit) in fits.Index())
        {
            if (!(Math.Abs(fit.Slope) * fit.Variation > LeastIndependence * sizes[agent]))
                throw Unexciting($"agent '{names[agent]}' does not answer its intervention in the next round");
            double error = fit.Misfit / Math.Sqrt(freedom);

            // Rounding is not random enough for the t test, so an exact fit gets a floor in its place.
            bool exact = Exactness.Explains(error, sizes[agent]);
            estimate.Residual = Math.Max(estimate.Residual, error);
            estimate.IsExact &= exact;
            double doubt = exact ? LinkFloor * sizes[agent] : threshold * error;
            bool StandsOut(int source) => Math.Abs(fit.Coefficients[source + 1])
                > doubt * double.Hypot(spreads[source + 1], fit.InputCoefficients[source + 1] / fit.Variation);
            hasInertia[agent] = StandsOut(agent);
            Record(estimate, agent, fit.Coefficients, fit.Slope, exact, StandsOut);
        }
        return estimate.AppraisedBy(log, () => OwnInputStatistics.Of(log, fits, spreads, hasInertia, cancel));
    }

    private void Record(
        ParameterEstimate estimate, int agent, double[] weights, double slope, bool exact, Func<int, bool> standsOut)
    {
        // A weight on the agent's own action is inertia, which shrinks all the other weights alike.
        estimate.Q[agent] = (standsOut(agent) ? 1 - weights[agent + 1] : 1) / slope;
        estimate.D![agent] = weights[0] / slope;
        estimate.Neighbors![agent] = [.. Enumerable.Range(0, agents).Where(source => source != agent && standsOut(source))];
        estimate.Coupling![agent] = [.. Enumerable.Range(0, agents).Select(source =>
            source == agent || (exact && !standsOut(source)) ? 0 : weights[source + 1] / slope)];
    }
}
