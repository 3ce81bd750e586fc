namespace AgentsSim.Design.Identification;

/// <summary>How a bound on the coupling was got from a log.</summary>
internal enum CouplingSource { PositiveProbes, Holds, Fit, DelayedFit }

/// <summary>A positive vector y, and upper bounds on rₙ = (|M|y)ₙ / yₙ. The largest bounds the spectral radius of |M|.</summary>
internal sealed record CouplingReading(double[] Weights, double[] Ratios)
{
    public double Bound { get; } = Ratios.Any(double.IsNaN) ? double.PositiveInfinity : Ratios.Max();
}

/// <summary>
/// What a log shows of the size of the coupling M, of each agent's 1/q, and of u*, with all errors allowed for.
/// </summary>
internal interface ICouplingEvidence
{
    CouplingSource Source { get; }

    /// <summary>The change in each agent's response for a unit of intervention.</summary>
    double[] Slopes { get; }

    double[] SlopeErrors { get; }

    /// <summary>What rules out a certificate, whatever the gains.</summary>
    string? Obstacle { get; }

    /// <summary>The timing that the log itself shows.</summary>
    TimingBounds Timing { get; }

    SteadyStateInput SteadyStateInput { get; }

    /// <summary>The one with the least bound comes first.</summary>
    IEnumerable<CouplingReading> Readings();
}

internal static class CouplingEvidence
{
    /// <summary>Null if the log is not of that kind, or does not determine the coupling.</summary>
    public static ICouplingEvidence? Of(DesignRequest request, CouplingSource source) => source switch
    {
        // Episodes of two rounds would take a late answer for none.
        CouplingSource.PositiveProbes when request.Options is { MaxDelay: > 0, Timing: null or { IsLockStep: true } } => null,
        CouplingSource.PositiveProbes => PositiveReadings.Of(request.Log.Episodes, request.Target, request.Options),
        CouplingSource.Holds => Holds.Of(request),
        CouplingSource.Fit => ResponseRows.OfLockStep(request),
        _ => ResponseRows.OfDelayed(request),
    };

    public static CouplingReading Best(this ICouplingEvidence evidence) => evidence.Readings().First();

    /// <summary>
    /// A step of power iteration from y and |M|y, with its largest entry 1. The shift damps the eigenvalue opposite the largest,
    /// which bipartite graphs have. It overwrites <paramref name="echo"/>.
    /// </summary>
    public static double[] NextWeights(double[] weights, double[] echo)
    {
        double shift = 0.3 * echo.Sum() / weights.Sum();
        if (shift > 0)
            Spans.Add(echo, shift, weights);
        else
            weights.CopyTo(echo, 0);
        Spans.Scale(echo, 1 / echo.Max());
        return echo;
    }
}
