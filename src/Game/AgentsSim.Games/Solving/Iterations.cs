namespace AgentsSim.Games.Solving;

/// <summary>Searches for what has no closed form under bounds or a formula.</summary>
internal static class Iterations
{
    private const double Tolerance = 1e-13;
    private const int Patience = 100, SecantSteps = 60;

    // Smaller steps settle play that overshoots.
    private static readonly double[] Dampings = [1, 0.5, 0.1, 0.02];

    /// <summary>An x with x[n] = map(n, x) for every n. Null if none is reached in so many steps in all.</summary>
    public static double[]? FixedPoint(Func<int, double[], double> map, double[] start, int steps)
    {
        foreach (double damping in Dampings)
        {
            (double[] x, double[] mapped) = ([.. start], new double[start.Length]);
            (double least, int stalled) = (double.PositiveInfinity, 0);
            for (; steps > 0 && stalled < Patience; steps--)
            {
                double gap = 0;
                for (int n = 0; n < x.Length; n++)
                {
                    mapped[n] = map(n, x);
                    gap = Math.Max(gap, Math.Abs(mapped[n] - x[n]));
                }
                if (!double.IsFinite(gap))
                    break;
                if (gap <= Tolerance * Spans.Largest(mapped))
                    return mapped;
                (least, stalled) = gap < 0.99 * least ? (gap, 0) : (least, stalled + 1);
                for (int n = 0; n < x.Length; n++)
                    x[n] += damping * (mapped[n] - x[n]);
            }
        }
        return null;
    }

    /// <summary>A zero near the guess, or NaN.</summary>
    public static double Root(Func<double, double> function, double guess)
    {
        (double before, double now) = (guess + 1, guess);
        for (int step = 0; step < SecantSteps && double.IsFinite(now); step++)
        {
            double value = function(now);
            if (value == 0 || Math.Abs(now - before) <= 1e3 * Tolerance * (1 + Math.Abs(now)))
                return now;
            (before, now) = (now, now - (value * (now - before) / (value - function(before))));
        }
        return double.NaN;
    }
}
