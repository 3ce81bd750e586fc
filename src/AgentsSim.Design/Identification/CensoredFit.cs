namespace AgentsSim.Design.Identification;

/// <summary>
/// A fit that leaves out each response that stood at a bound, and keeps the other agents' responses in that round. In place of
/// the response it puts what the agent's other rounds predict, which gives the same coefficients from one shared regression.
/// </summary>
/// <param name="Fit">Of the responses that the agents would have given without bounds.</param>
/// <param name="Unbounded">Those responses.</param>
/// <param name="LeftOut">For each agent, the transitions in which it stood at a bound.</param>
/// <param name="Inflation">For each agent, how much less its own rounds pin down the coefficients than all rounds would.</param>
internal sealed record CensoredFit(ResponseFit Fit, Transition[] Unbounded, int[][] LeftOut, double[] Inflation)
{
    // Leaves room for the errors of the fit itself, and for a largest error that the log happened not to show.
    public const double Margin = 1.1;

    // Beyond this, the rounds that are left say next to nothing about some coefficient.
    private const double MostInflation = 1e5;

    public bool LeavesOut => LeftOut.Any(rounds => rounds.Length > 0);

    /// <summary>The standard error of a response, for the worst agent.</summary>
    public double Residual => Math.Sqrt(Vectors.Of(Fit.Agents, agent => Fit.Unexplained[agent] / FreedomOf(agent)).Max());

    public int Freedom => Fit.Freedom - LeftOut.Max(rounds => rounds.Length);

    /// <summary>A bound that the residuals keep.</summary>
    public double ObservedBound => Wording.RoundUp(Margin * Fit.Largest.Max() * Math.Sqrt((double)Fit.Rounds / Freedom), 2);

    /// <summary>Null if the log does not determine the fit.</summary>
    public static CensoredFit? Of(
        Transition[] transitions, ActionBounds? bounds, CancellationToken cancel, bool tryOwnInputs = false)
    {
        // Only the residuals of least squares tell what a response that is left out would have been.
        int[][] leftOut = AtBounds(transitions, bounds);
        if (ResponseFit.Of(transitions, cancel, tryOwnInputs && leftOut.All(rounds => rounds.Length == 0)) is not { } fit)
            return null;
        CensoredFit? censored = new(fit, transitions, leftOut, Vectors.Of(fit.Agents, _ => 1));
        if (!censored.LeavesOut)
            return censored;
        if (censored.Freedom < Math.Min(fit.Agents, StepwiseRegression.SpareRows))
            return null;

        // The second pass removes the rounding errors of the first, which are in proportion to how far responses were cut.
        censored = censored.Imputed(cancel);
        return censored is { Fit.IsExact: false } ? censored.Imputed(cancel) : censored;
    }

    public static int[][] AtBounds(Transition[] transitions, ActionBounds? bounds) =>
    [
        .. Enumerable.Range(0, transitions[0].Next.Length).Select(int[] (agent) => bounds is null
            ? []
            : [.. Enumerable.Range(0, transitions.Length).Where(k => bounds.Holds(agent, transitions[k].Next[agent]))]),
    ];

    /// <summary>How far each agent's row of the fit can be off if its responses are within a bound, as in Uncertainty.</summary>
    public double[] Radii(double bound)
    {
        double energy = Vectors.Dot(Fit.Weights, Fit.Weights);
        return Vectors.Of(Fit.Agents, agent =>
        {
            double declared = bound * Math.Sqrt(energy - LeftOut[agent].Sum(k => Fit.Weights[k] * Fit.Weights[k]));
            double rounding = Fit.RoundingError(agent) * Math.Sqrt(Fit.Rounds * ((double)Fit.Freedom / FreedomOf(agent)));

            // The errors' energy is the residuals' plus that of the fit's own error, which therefore has only the rest.
            double total = declared + rounding;
            return Inflation[agent] * (Math.Sqrt(Math.Max(0, (total * total) - Fit.Unexplained[agent])) + rounding);
        });
    }

    /// <summary>A response that stood at a bound although every possible game puts it inside; null if there is none.</summary>
    public (int Agent, int Transition)? HeldWithoutCause(ActionBounds bounds, double bound)
    {
        double[] radii = Radii(bound);
        return LeftOut.SelectMany((rounds, agent) => rounds.Select(k => (Agent: agent, Transition: k)))
            .Where(each => bounds.Room(each.Agent, Unbounded[each.Transition].Next[each.Agent])
                > bound + (2 * radii[each.Agent] / Fit.Weights[each.Transition]))
            .Cast<(int, int)?>().FirstOrDefault();
    }

    private int FreedomOf(int agent) => Fit.Freedom - LeftOut[agent].Length;

    // With Q an orthonormal basis of the regressors, and D its columns for the rounds left out, the responses there exceed
    // their prediction from the other rounds by (I − DᵀD)⁻¹r. That inverse also bounds what those rounds would have told.
    private CensoredFit? Imputed(CancellationToken cancel)
    {
        MatrixView basis = Fit.Basis();
        Transition[] unbounded = [.. Unbounded.Select(each => each with { Next = [.. each.Next] })];
        double[] inflation = [.. Inflation];
        foreach ((int agent, int[] rounds) in LeftOut.Index().Where(each => each.Item.Length > 0))
        {
            cancel.ThrowIfCancellationRequested();
            MatrixView left = MatrixView.Zeros(basis.Rows, rounds.Length);
            foreach ((int column, int k) in rounds.Index())
                basis.Column(k).CopyTo(left.Column(column));

            // By Woodbury's identity, the smaller of DᵀD and DDᵀ will do.
            bool few = rounds.Length <= basis.Rows;
            if (CholeskyFactor.Of(Matrices.Shifted(Matrices.Scaled(Dense.Gram(few ? left : left.T), -1), 1)) is not { } rest)
                return null;
            inflation[agent] = Math.Sqrt(Spectrum.Greatest(rest.Inverse()));
            if (!(inflation[agent] < MostInflation))
                return null;
            double[] residuals = Array.ConvertAll(rounds, k => Fit.Residuals[k, agent]);
            double[] excess = few
                ? rest.Solve(residuals)
                : Vectors.Sum(residuals, Dense.Multiply(left.T, rest.Solve(Dense.Multiply(left, residuals))));
            foreach ((int column, int k) in rounds.Index())
                unbounded[k].Next[agent] -= excess[column] / Fit.Weights[k];
        }
        return ResponseFit.Of(unbounded, cancel) is { } fit ? new(fit, unbounded, LeftOut, inflation) : null;
    }
}
