using AgentsSim.Core.Numerics;
using AgentsSim.Core.Numerics.Kernels;

namespace AgentsSim.Analysis.Privacy.Audits;

/// <summary>
/// Regresses a cap's total on its own past and on past prices. In a linear game in lock step, enough lags make that exact.
/// </summary>
internal static class PriceFit
{
    private const int MostLags = 12;
    private const int MostRounds = 2000;
    private const int RowsPerUnknown = 2;

    /// <summary>Null if the cap's price never moved, or the log is too short.</summary>
    /// <param name="name">The cap's.</param>
    /// <param name="totals">Its total in each round.</param>
    /// <param name="prices">For each cap, its price in each round.</param>
    /// <param name="own">Its place among the caps.</param>
    /// <param name="cancel">Stops the fit.</param>
    public static PriceResponse? Of(string name, double[] totals, double[][] prices, int own, CancellationToken cancel)
    {
        totals = [.. totals.Take(MostRounds).TakeWhile(double.IsFinite)];
        bool Moves(double[] price) => price.Take(totals.Length - 1).Distinct().Skip(1).Any();
        if (!Moves(prices[own]))
            return null;
        double[][] series = [totals, prices[own], .. prices.Where((price, cap) => cap != own && Moves(price))];

        PriceResponse? best = null;
        double bestCriterion = double.PositiveInfinity;
        for (int lags = 1; lags <= MostLags; lags++)
        {
            int unknowns = 1 + (series.Length * lags);
            int rows = totals.Length - lags;
            if (rows < RowsPerUnknown * unknowns || LeastSquares.IfDetermined(Regressors(series, lags), cancel) is not { } solver)
                break;
            LinearFit fit = solver.Fit(totals[lags..]);

            // Schwarz's criterion, for a row.
            double criterion = Math.Log(Spans.Dot(fit.Residuals, fit.Residuals) / rows) + (unknowns * Math.Log(rows) / rows);
            double settling = 1 - fit.Coefficients[1..(1 + lags)].Sum();
            if (criterion < bestCriterion && settling != 0)
            {
                double ofOwnPrice = fit.Coefficients[(1 + lags)..(1 + (2 * lags))].Sum();
                best = new(name, fit.Coefficients[0] / settling, ofOwnPrice / settling);
                bestCriterion = criterion;
            }
        }
        return best;
    }

    // A constant, and then the lags of each series.
    private static MatrixView Regressors(double[][] series, int lags)
    {
        int rows = series[0].Length - lags;
        MatrixView regressors = MatrixView.Zeros(rows, 1 + (series.Length * lags));
        regressors.Column(0).Fill(1);
        for (int each = 0; each < series.Length; each++)
        {
            for (int lag = 1; lag <= lags; lag++)
                series[each].AsSpan(lags - lag, rows).CopyTo(regressors.Column((each * lags) + lag));
        }
        return regressors;
    }
}
