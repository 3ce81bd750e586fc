namespace AgentsSim.Design;

/// <summary>How far to trust a fit that does not explain its log exactly. The lists hold agents' names.</summary>
public sealed record FitQuality
{
    /// <summary>The log's last rounds, which were predicted from a fit of those before. 0 if it has none to spare.</summary>
    public int HeldOutRounds { get; init; }

    /// <summary>The root mean square of the errors of those predictions, one round ahead, over all agents.</summary>
    public double? HeldOutError { get; init; }

    /// <summary>The same for the prediction that each action stays as it was.</summary>
    public double? NoChangeError { get; init; }

    /// <summary>Every agent's residual is within a tenth of what its own interventions moved it by.</summary>
    public bool Close { get; init; }

    /// <summary>The factor by which fitted play grows in a round, in the long run. It is found by playing the fit.</summary>
    public double SpectralRadius { get; init; }

    /// <summary>Those whom the fit does not follow closely, and predicts no better than "no change" does.</summary>
    public IReadOnlyList<string> Unpredicted { get; init; } = [];

    /// <summary>Those whose fitted action falls with their subsidy, or rises with their tax.</summary>
    public IReadOnlyList<string> WrongSign { get; init; } = [];

    /// <summary>Those whose answer to their intervention has the right sign, but is within two standard errors of 0.</summary>
    public IReadOnlyList<string> UnclearSign { get; init; } = [];

    /// <summary>If fitted play is unstable: those who run away fastest, for the range of their logged actions.</summary>
    public IReadOnlyList<string> Explosive { get; init; } = [];

    /// <summary>Those whose u* lies outside their logged interventions. Without a target, u = 0 takes its place.</summary>
    public IReadOnlyList<string> Extrapolated { get; init; } = [];

    /// <summary>The lists in sentences, with their possible causes.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Why no target should be chosen from this fit; null if nothing speaks against that.</summary>
    public string? WhyTooPoor { get; init; }

    /// <summary>The score on the held-out rounds, in a sentence.</summary>
    public string Score => FitWords.Score(this);
}
