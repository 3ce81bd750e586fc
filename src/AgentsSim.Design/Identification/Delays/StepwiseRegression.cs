namespace AgentsSim.Design.Identification;

/// <summary>A least-squares fit on a few of the candidate columns.</summary>
/// <param name="Columns">The columns that were kept.</param>
/// <param name="Weights">Their coefficients.</param>
/// <param name="StandardErrors">Those of the coefficients.</param>
/// <param name="Residual">The standard error of a row.</param>
/// <param name="IsExact">Rounding explains the residual.</param>
internal sealed record SparseFit(int[] Columns, double[] Weights, double[] StandardErrors, double Residual, bool IsExact);

/// <summary>
/// Adds the column that explains most until nothing is left to explain, then drops those that turned out idle. Unlike a
/// full regression it copes with dependent columns, and an agent's own past action is one whenever the lags have slack.
/// </summary>
internal static class StepwiseRegression
{
    /// <summary>Rows beyond the number of terms, so that an exact fit is identified and not interpolation.</summary>
    public const int SpareRows = 3;

    // A unit column with less than this outside the span of others depends on them.
    private const double Independent = 1e-9;

    // Standard errors that a coefficient passes by chance once in 10,000 tries. Rounding errors are not that random.
    private const double Significant = 3.9, SignificantInRounding = 1000;

    /// <summary>The first <paramref name="forced"/> columns stay whether they help or not.</summary>
    public static SparseFit Fit(MatrixView columns, double[] values, int forced)
    {
        List<int> kept = Forward(columns, values, forced);
        double size = Spans.Norm(values) + double.Epsilon;

        // The triangular factor of [kept columns, values] has the same least-squares problems as the data, in fewer rows.
        int[] found = [.. kept];
        MatrixView data = MatrixView.Zeros(values.Length, found.Length + 1);
        Select(columns, found).CopyTo(data.ColumnRange(0, found.Length));
        values.CopyTo(data.Column(found.Length));
        MatrixView reduced = QrFactor.InPlace(data).R.Copy();
        double[] goal = reduced.Column(found.Length).ToArray();
        while (true)
        {
            MatrixView chosen = Select(reduced, [.. kept.Select(column => Array.IndexOf(found, column))]);
            var regression = new LeastSquares(chosen);
            (double[] weights, double[] residuals) = regression.Fit(goal);
            double misfit = Spans.Norm(residuals);
            double error = misfit / size * Math.Sqrt(values.Length / (double)(values.Length - kept.Count));

            double noise = Math.Max(error, Rounding.Unit) * size / Math.Sqrt(values.Length);
            double[] doubts = Vectors.Scaled(regression.Spreads(), noise);
            double Significance(int term) => Math.Abs(weights[term]) / doubts[term];
            bool exact = Exactness.Explains(error, termSize: 1);
            double needed = exact ? SignificantInRounding : Significant;
            int[] idle = [.. Enumerable.Range(0, kept.Count).Where(term => kept[term] >= forced && Significance(term) < needed)];
            if (idle.Length == 0)
                return new([.. kept], weights, doubts, noise, exact);

            // In noise, terms that stand in for each other all look idle, so they go one at a time.
            int[] dropped = exact ? [.. idle.Select(term => kept[term])] : [kept[idle.MinBy(Significance)]];
            kept.RemoveAll(dropped.Contains);
        }
    }

    /// <summary>Whether the data tell every one of these columns from the others.</summary>
    public static bool AreIndependent(MatrixView columns, IReadOnlyList<int> tested)
    {
        if (columns.Rows < tested.Count + SpareRows)
            return false;
        MatrixView r = QrFactor.InPlace(Normalized(Select(columns, tested))).R;
        return Enumerable.Range(0, tested.Count).All(column => Math.Abs(r[column, column]) > Independent);
    }

    private static List<int> Forward(MatrixView columns, double[] values, int forced)
    {
        MatrixView rest = Normalized(columns.Copy());
        double[] residual = [.. values];
        double done = Exactness.Share / 10 * Spans.Norm(values);
        List<int> kept = [], free = [.. Enumerable.Range(0, columns.Columns)];

        double Gain(int column)
        {
            Span<double> cells = rest.Column(column);
            double square = Spans.Dot(cells, cells), along = Spans.Dot(cells, residual);
            return square > Independent * Independent ? along * along / square : -1;
        }

        void Keep(int column)
        {
            kept.Add(column);
            free.Remove(column);
            Span<double> direction = rest.Column(column);
            Spans.Scale(direction, 1 / Spans.Norm(direction));
            Spans.Add(residual, -Spans.Dot(direction, residual), direction);
            foreach (int other in free)
                Spans.Add(rest.Column(other), -Spans.Dot(direction, rest.Column(other)), direction);
        }

        for (int column = 0; column < forced && kept.Count < values.Length - SpareRows; column++)
        {
            if (Gain(column) >= 0)
                Keep(column);
        }

        // Among more candidates, more of them pass by chance.
        double promising = Math.Max(1, Math.Log(columns.Columns) - 2.5), leastCost = double.PositiveInfinity;
        int best = kept.Count;
        while (true)
        {
            double left = Spans.Dot(residual, residual);
            if (left <= done * done)
                return kept;

            // Akaike's criterion, corrected for few rows, keeps a fit of noise from ending in interpolation.
            double cost = Math.Log(left) + (2.0 * kept.Count / (values.Length - kept.Count - 2));
            if (cost < leastCost)
                (leastCost, best) = (cost, kept.Count);
            if (free.Count == 0 || kept.Count >= values.Length - SpareRows)
                break;
            int next = free.MaxBy(Gain);
            if (Gain(next) * (values.Length - kept.Count) < promising * left)
                break;
            Keep(next);
        }
        return kept[..best];
    }

    private static MatrixView Select(MatrixView columns, IReadOnlyList<int> which)
    {
        MatrixView chosen = MatrixView.Zeros(columns.Rows, which.Count);
        for (int place = 0; place < which.Count; place++)
            columns.Column(which[place]).CopyTo(chosen.Column(place));
        return chosen;
    }

    private static MatrixView Normalized(MatrixView columns)
    {
        for (int column = 0; column < columns.Columns; column++)
        {
            double norm = Spans.Norm(columns.Column(column));
            Spans.Scale(columns.Column(column), norm > 0 ? 1 / norm : 0);
        }
        return columns;
    }
}
