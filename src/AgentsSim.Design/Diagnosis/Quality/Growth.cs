namespace AgentsSim.Design.Diagnosis;

/// <summary>How a disturbance grows in fitted play. Playing it out costs far less than the eigenvalues of a large game.</summary>
/// <param name="Rate">The factor for each round, which tends to the spectral radius.</param>
/// <param name="Sizes">How much of the disturbance lies with each agent in the end, up to a common factor.</param>
internal sealed record Growth(double Rate, double[] Sizes)
{
    // Multiply-adds. A small game is played out for this much in any case, and for longer where its rate is still in doubt.
    private const double Effort = 1e7;

    private const int FewestRounds = 16, MostRounds = 2000;

    // Of the distance from 1, which is what matters.
    private const double Agreement = 0.02;

    /// <summary>Plays ever longer stretches, until two agree. The first lets all but the slowest modes die out.</summary>
    public static Growth Of(FittedModel model)
    {
        int agents = model.Constant.Length;
        Func<double[], double[]>[] lags = Array.ConvertAll(model.ActionLags, Product);
        double affordable = Effort / model.ActionLags.Sum(Entries);
        var key = RandomKey.FromSeed(0, "growth");
        List<double[]> recent = [.. lags.Select((_, lag) => Vectors.Of(agents, agent => key.Unit(lag, agent) - 0.3))];
        int rounds = (int)Math.Clamp(affordable / 2, FewestRounds, MostRounds);
        Growth earlier = Play(lags, recent, rounds);
        while (true)
        {
            Growth later = double.IsNormal(earlier.Rate) ? Play(lags, recent, rounds) : earlier;
            bool agree = !(Math.Abs(later.Rate - earlier.Rate) > Agreement * Math.Abs(1 - later.Rate));
            rounds *= 2;

            // More digits would show only where the play was stopped.
            if (agree || rounds > Math.Clamp(10 * affordable, 2 * FewestRounds, MostRounds))
                return later with { Rate = Math.Round(later.Rate, 3) };
            earlier = later;
        }
    }

    // It keeps the recent rounds, newest first, at a size of 1.
    private static Growth Play(Func<double[], double[]>[] lags, List<double[]> recent, int rounds)
    {
        double logGrowth = 0;
        double[] squares = new double[recent[0].Length];
        for (int round = 0; round < rounds; round++)
        {
            double[] next = lags.Select((lag, age) => lag(recent[age])).Aggregate(Vectors.Sum);
            recent.Insert(0, next);
            recent.RemoveAt(lags.Length);
            double size = recent.Max(actions => Spans.Largest(actions));
            if (!double.IsNormal(size))
                return new(double.IsFinite(size) ? 0 : double.PositiveInfinity, squares);
            recent.ForEach(actions => Spans.Scale(actions, 1 / size));
            logGrowth += Math.Log(size);
            for (int agent = 0; agent < next.Length; agent++)
                squares[agent] += next[agent] * next[agent];
        }
        return new(Math.Exp(logGrowth / rounds), Array.ConvertAll(squares, Math.Sqrt));
    }

    private static Func<double[], double[]> Product(Matrix<double> lag) =>
        lag.Storage.IsDense ? actions => Dense.Multiply(lag, actions) : CompressedRows.Of(lag).Times;

    private static double Entries(Matrix<double> lag) =>
        lag.Storage.IsDense ? (double)lag.RowCount * lag.ColumnCount : lag.RowCount + CompressedRows.Of(lag).Sources.Length;
}
