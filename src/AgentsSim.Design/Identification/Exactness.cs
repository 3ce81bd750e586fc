namespace AgentsSim.Design.Identification;

/// <summary>What "exact" means, for every estimator: floating point explains what the fit does not.</summary>
internal static class Exactness
{
    /// <summary>
    /// Of the terms that make up an action. Fifteen-digit numbers from a spreadsheet pass; six decimals do not.
    /// </summary>
    public const double Share = 1e-12;

    /// <summary>Rounding errors are taken to be at most this many times what a residual shows of them.</summary>
    public const double Safety = 4;

    /// <summary>Rounding grows with the actions, so rounds beyond this many times the quiet ones are scaled down.</summary>
    public const double FullWeightRange = 1024;

    // A number worked out from an exact fit carries its rounding, times the condition of the log.
    private const double Amplification = 1e4;

    public static bool Explains(double residual, double termSize) => Math.Abs(residual) <= Share * termSize;

    /// <summary>The same for a prediction or a slope, which rests on a fit and is no residual of it.</summary>
    public static bool Agrees(double gap, double size) => Math.Abs(gap) <= Slack(size);

    public static double Slack(double size) => Amplification * Share * size;
}
