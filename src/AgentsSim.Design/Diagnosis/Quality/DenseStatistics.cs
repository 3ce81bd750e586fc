namespace AgentsSim.Design.Diagnosis;

/// <summary>The errors of a fit in which every agent may respond to every action and intervention.</summary>
internal static class DenseStatistics
{
    // More held-out actions would cost a large game much, and hardly change its score.
    private const int MostHeldOutActions = 100_000;

    /// <summary>Null if the fit is exact, or gives no u*.</summary>
    public static FitStatistics? Of(CensoredFit censored, double[] target)
    {
        ResponseFit fit = censored.Fit;
        if (fit.IsExact || SteadyStateInput.Of(fit, target, radii: null) is not { Interventions: var uStar })
            return null;
        int n = fit.Agents;
        int[] freedom = [.. censored.LeftOut.Select(rounds => fit.Freedom - rounds.Length)];
        MatrixView ofSlopes = Dense.SolveLower(fit.Factor.Block(1 + n, n, 1 + n, n).T, MatrixView.Identity(n));
        MatrixView atRest = Dense.SolveLower(fit.Factor.T, MatrixView.OfColumn([1, .. target, .. uStar]));

        // The variance of each slope, and of each response at the target, for each unit of squared residuals.
        double[] slopeVariance = new double[n];
        double[] restVariance = new double[n];
        for (int agent = 0; agent < n; agent++)
        {
            Omission? cutOff = CutOff(fit, censored.LeftOut[agent]);
            double Variance(double[] at) => (Vectors.Dot(at, at) + (cutOff?.AddedVariance(at) ?? 0)) / freedom[agent];
            slopeVariance[agent] = Variance([.. new double[1 + n], .. ofSlopes.Column(agent)]);
            restVariance[agent] = Variance(atRest.Data);
        }

        // u* errs by B⁻¹ times the responses' errors, which are correlated between agents as their residuals are.
        MatrixView inverse = LuFactor.Of(fit.Response)!.Inverse();
        MatrixView passedOn = Matrices.Scaled(inverse, null, Array.ConvertAll(restVariance, Math.Sqrt));
        double[] variances = Vectors.SquaredColumnNorms(Dense.Times(fit.Residuals, passedOn.T));

        int heldOut = Math.Clamp(HeldOutScore.RoundsOf(fit.Rounds, fit.Rounds - censored.Freedom), 0, MostHeldOutActions / n);
        HeldOutScore?[] scores = Scores(censored, heldOut);
        AgentStatistics OfAgent(int agent) =>
            new(fit.Response[agent, agent], Math.Sqrt(slopeVariance[agent] * fit.Unexplained[agent]), freedom[agent])
            {
                UStar = uStar[agent],
                UStarError = Math.Sqrt(variances[agent]),
                HeldOut = scores[agent],
            };
        return new(new([fit.Coupling], [fit.Response], fit.Constant), [.. Enumerable.Range(0, n).Select(OfAgent)], heldOut);
    }

    private static Omission? CutOff(ResponseFit fit, int[] rounds)
    {
        if (rounds.Length == 0)
            return null;
        MatrixView regressors = MatrixView.Zeros(fit.Regressors.Rows, rounds.Length);
        foreach ((int column, int round) in rounds.Index())
            fit.Regressors.Column(round).CopyTo(regressors.Column(column));
        return Omission.Of(fit.Factor, regressors);
    }

    private static HeldOutScore?[] Scores(CensoredFit censored, int rounds)
    {
        ResponseFit fit = censored.Fit;
        int first = fit.Rounds - rounds;
        var scores = new HeldOutScore?[fit.Agents];
        if (rounds == 0 || Omission.Of(fit.Factor, fit.Regressors.ColumnRange(first, rounds)) is not { } omission)
            return scores;
        MatrixView errors = omission.Errors(fit.Residuals.RowRange(first, rounds));
        for (int agent = 0; agent < fit.Agents; agent++)
        {
            // A response that stood at a bound is not in the fit, and there is nothing to predict of it.
            int[] free = [.. Enumerable.Range(first, rounds).Except(censored.LeftOut[agent])];
            scores[agent] = HeldOutScore.Of(
                Array.ConvertAll(free, k => errors[k - first, agent] / fit.Weights[k]),
                Array.ConvertAll(free, k => censored.Unbounded[k].Next[agent] - censored.Unbounded[k].Actions[agent]));
        }
        return scores;
    }
}
