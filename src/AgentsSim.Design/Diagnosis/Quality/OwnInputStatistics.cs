namespace AgentsSim.Design.Diagnosis;

/// <summary>The errors of a <see cref="ParameterRegression"/>, on 1, every action, and one intervention.</summary>
internal static class OwnInputStatistics
{
    /// <param name="log">What was fitted.</param>
    /// <param name="fits">One for each agent.</param>
    /// <param name="spreads">Those of the shared regressors.</param>
    /// <param name="hasInertia">Whether an agent's weight on its own action counts in its q.</param>
    /// <param name="cancel">Stops the second fit.</param>
    public static FitStatistics Of(
        ProbeLog log, OwnInputFit[] fits, double[] spreads, bool[] hasInertia, CancellationToken cancel)
    {
        int unknowns = fits.Length + 2;
        int freedom = log.Rounds - unknowns;
        int heldOut = HeldOutScore.RoundsOf(log.Rounds, unknowns);
        HeldOutScore?[] scores = Scores(log, heldOut, cancel);
        AgentStatistics OfAgent(OwnInputFit fit, int agent)
        {
            // The error of one shared coefficient plus so many slopes. It is in part that of the slope.
            double deviation = fit.Misfit / Math.Sqrt(freedom);
            double ErrorOf(int column, double slopes) =>
                deviation * double.Hypot(spreads[column], (slopes - fit.InputCoefficients[column]) / fit.Variation);
            double slopeError = deviation / fit.Variation;
            double d = fit.Coefficients[0] / fit.Slope;
            double q = (hasInertia[agent] ? 1 - fit.Coefficients[1 + agent] : 1) / fit.Slope;
            return new(fit.Slope, slopeError, freedom)
            {
                UStar = -d,
                UStarError = ErrorOf(0, -d) / Math.Abs(fit.Slope),
                QError = (hasInertia[agent] ? ErrorOf(1 + agent, q) : Math.Abs(q) * slopeError) / Math.Abs(fit.Slope),
                HeldOut = scores[agent],
            };
        }
        return new(ModelOf(fits), [.. fits.Select(OfAgent)], heldOut);
    }

    private static FittedModel ModelOf(OwnInputFit[] fits) => new(
        [CreateMatrix.DenseOfRowArrays(fits.Select(fit => fit.Coefficients[1..]))],
        [CreateMatrix.DiagonalOfDiagonalArray(Array.ConvertAll(fits, fit => fit.Slope))],
        Array.ConvertAll(fits, fit => fit.Coefficients[0]));

    private static HeldOutScore?[] Scores(ProbeLog log, int rounds, CancellationToken cancel)
    {
        int agents = log.Names.Count;
        if (rounds == 0 || ParameterRegression.FitsOf(log.Until(log.Rounds - rounds), cancel) is not { } earlier)
            return new HeldOutScore?[agents];
        Transition[] last = Transition.Of(log)[^rounds..];
        var actions = new MatrixView([.. last.SelectMany(round => round.Actions)], agents, rounds);
        MatrixView pulls = Dense.Times(ModelOf(earlier).ActionLags[0], actions);
        HeldOutScore? Score(OwnInputFit fit, int agent)
        {
            double Predicted(int k) => fit.Coefficients[0] + pulls[agent, k] + (fit.Slope * last[k].Interventions[agent]);
            return HeldOutScore.Of(
                Vectors.Of(rounds, k => last[k].Next[agent] - Predicted(k)),
                Array.ConvertAll(last, round => round.Next[agent] - round.Actions[agent]));
        }
        return [.. earlier.Select(Score)];
    }
}
