namespace AgentsSim.Design.Strategies;

/// <summary>A probe that a strategy calls for. Strategies with equal recipes share one probe.</summary>
internal sealed record ProbeRecipe(ProbeKind Kind)
{
    public static ProbeRecipe OnNetwork { get; } = new(ProbeKind.Random) { IsOnNetwork = true };

    public static ProbeRecipe Positive { get; } = new(ProbeKind.Positive);

    public static ProbeRecipe Short { get; } = new(ProbeKind.Estimating);

    private int MaxDelay { get; init; }

    private bool IsOnNetwork { get; init; }

    private bool MayGiveUp { get; init; }

    public static ProbeRecipe Random(int maxDelay) => new(ProbeKind.Random) { MaxDelay = maxDelay };

    public static ProbeRecipe Holds(bool mayGiveUp) => new(ProbeKind.Holds) { MayGiveUp = mayGiveUp };

    public IProbePlan Plan(ProbeRequest request) => Kind switch
    {
        ProbeKind.Positive => new PositiveProbe(request),
        ProbeKind.Holds => new HoldProbe(request, MayGiveUp),
        ProbeKind.Estimating => new ShortProbe(request),
        _ when IsOnNetwork => new SparseProbe(request),
        _ => new RandomProbe(request with { Design = ForDenseFit(request.Design) }),
    };

    private DesignOptions ForDenseFit(DesignOptions options) =>
        options with { Method = DesignMethod.Structured, Timing = null, Network = null, MaxDelay = MaxDelay };
}
