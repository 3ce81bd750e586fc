namespace AgentsSim.Analysis.Privacy.Audits;

/// <summary>What a curious regulator made of a log of totals. It estimates no agent's parameters or links.</summary>
/// <param name="OnTarget">The actions that it knows since they were on their targets.</param>
/// <param name="Shares">What it found in the shares. Null if the folder has none.</param>
/// <param name="Responses">How each cap's total answers its price, for those whose log shows that.</param>
public sealed record TotalsFindings(KnownActions OnTarget, ShareFindings? Shares, IReadOnlyList<PriceResponse> Responses)
{
    /// <summary>The one or two agents without a target that the caps' totals single out once all others are on theirs.</summary>
    public IReadOnlyList<string> SingledOut { get; init; } = [];
}

/// <summary>So many single actions, in so many rounds, are known to within the tolerance.</summary>
public sealed record KnownActions(int Rounds, long Actions, double Tolerance)
{
    /// <summary>Their largest distance from the actions in the experimenter's trajectory, if that is at hand.</summary>
    public double? Error { get; init; }
}

/// <summary>An attempt to read the shares without their keys.</summary>
/// <param name="Parties">How many sent a share in each round.</param>
/// <param name="Words">How many words of 128 bits were examined.</param>
/// <param name="Readable">How many are a plain number, alone or less the same party's word of the round before.</param>
/// <param name="Ones">The share of their bits that are 1.</param>
public sealed record ShareFindings(int Parties, long Words, long Readable, double Ones);

/// <summary>Where a cap's total comes to rest without any price, and how far a unit of the cap's own price moves that.</summary>
public sealed record PriceResponse(string Cap, double FreeTotal, double Slope)
{
    public double? TrueFreeTotal { get; init; }

    public double? TrueSlope { get; init; }
}
