namespace AgentsSim.Design.Diagnosis;

/// <summary>Mean squared errors on the held-out rounds: of the fit, and of predicting no change.</summary>
internal sealed record HeldOutScore(double OfFit, double OfNoChange)
{
    /// <summary>Null if there are no errors.</summary>
    public static HeldOutScore? Of(double[] errors, double[] changes) => errors.Length == 0
        ? null
        : new(Vectors.Dot(errors, errors) / errors.Length, Vectors.Dot(changes, changes) / changes.Length);

    /// <summary>The last quarter of the rounds, but no more than half of those beyond the unknowns.</summary>
    public static int RoundsOf(int rounds, int unknowns) => Math.Min(rounds / 4, (rounds - unknowns) / 2);
}

/// <summary>One agent's fit with its standard errors, which take the errors of its rounds to be independent and alike.</summary>
/// <param name="Slope">How far a lasting unit of its intervention moves its response.</param>
/// <param name="SlopeError">The standard error of that.</param>
/// <param name="Freedom">Its rounds beyond its unknowns.</param>
internal sealed record AgentStatistics(double Slope, double SlopeError, int Freedom)
{
    private const double CloseShare = 0.1;

    /// <summary>At a target of 0 this is −d.</summary>
    public double UStar { get; init; }

    public double UStarError { get; init; }

    public double QError { get; init; }

    public HeldOutScore? HeldOut { get; init; }

    /// <summary>The residual is small beside what the part of its interventions that nothing else explains moved it by.</summary>
    public bool IsClose => SlopeError * Math.Sqrt(Freedom) <= CloseShare * Math.Abs(Slope);
}

/// <summary>What every kind of fit says of its own errors.</summary>
internal sealed record FitStatistics(FittedModel Model, AgentStatistics[] Agents, int HeldOutRounds);
