namespace AgentsSim.Design.Diagnosis;

/// <summary>How a disturbance grows in fitted play. Playing it out costs far less than the eigenvalues of a large game.</summary>
/// <param name="Rate">The factor for each round, which tends to the spectral radius.</param>
/// <param name="Sizes">How much of the disturbance lies with each agent in the end, up to a common factor.</param>
internal sealed record Growth(double Rate, double[] Sizes)
{
    // Multiply-adds, a few tenths of a second's worth.
    private const double Effort = 2e8;

    private const int FewestRounds = 40, MostRounds = 4000;

    public static Growth Of(FittedModel model)
    {
        int agents = model.Constant.Length;
        Func<double[], double[]>[] lags = Array.ConvertAll(model.ActionLags, Product);
        int rounds = (int)Math.Clamp(Effort / model.ActionLags.Sum(Entries), FewestRounds, MostRounds);
        var key = RandomKey.FromSeed(0, "growth");
        List<double[]> recent = [.. lags.Select((_, lag) => Vectors.Of(agents, agent => key.Unit(lag, agent) - 0.3))];

        // The first half lets all but the slowest modes die out.
        int measured = rounds / 2;
        double logGrowth = 0;
        double[] squares = new double[agents];
        for (int round = 0; round < rounds; round++)
        {
            double[] next = lags.Select((lag, age) => lag(recent[age])).Aggregate(Vectors.Sum);
            recent.Insert(0, next);
            recent.RemoveAt(lags.Length);
            double size = recent.Max(actions => Spans.Largest(actions));
            if (!double.IsNormal(size))
                return new(double.IsFinite(size) ? 0 : double.PositiveInfinity, squares);
            recent.ForEach(actions => Spans.Scale(actions, 1 / size));
            if (round < rounds - measured)
                continue;
            logGrowth += Math.Log(size);
            for (int agent = 0; agent < agents; agent++)
                squares[agent] += next[agent] * next[agent];
        }

        // More digits would show only where the play was stopped.
        return new(Math.Round(Math.Exp(logGrowth / measured), 3), Array.ConvertAll(squares, Math.Sqrt));
    }

    private static Func<double[], double[]> Product(Matrix<double> lag) =>
        lag.Storage.IsDense ? actions => Dense.Multiply(lag, actions) : CompressedRows.Of(lag).Times;

    private static double Entries(Matrix<double> lag) =>
        lag.Storage.IsDense ? (double)lag.RowCount * lag.ColumnCount : lag.RowCount + CompressedRows.Of(lag).Sources.Length;
}
