namespace AgentsSim.Design.Methods;

/// <summary>
/// Finds the gains of a <see cref="Strategy"/>. The design carries its law and its certificate, and with that its check.
/// </summary>
internal interface IDesignMethod
{
    /// <exception cref="DesignException">There is no design by any method: the budget is too small, say.</exception>
    Outcome Try(Attempt attempt);

    /// <summary>Whether a probe that has ended makes those of later strategies needless.</summary>
    bool IsServedBy(DesignRequest probed) => false;
}

/// <summary>A method that ends in gains or in a refusal, and knows what it needs.</summary>
internal interface ISizedMethod : IDesignMethod
{
    int RecommendedRounds(int agents, DesignOptions options);

    /// <exception cref="InputException">The game is too large. The message names the cost, and a method that would
    /// do.</exception>
    void RequireFeasibleSize(int agents, DesignOptions options);
}

/// <summary>A method that fits the whole game to the random rounds of a log.</summary>
internal abstract class DenseMethod : ISizedMethod
{
    public abstract int RecommendedRounds(int agents, DesignOptions options);

    public abstract void RequireFeasibleSize(int agents, DesignOptions options);

    public Outcome Try(Attempt attempt) =>
        new Outcome.Gains(Design(attempt.Log.Rest) with { FirstEpisode = attempt.Log.RestBegins });

    /// <exception cref="DesignException">There is no design.</exception>
    public abstract ControllerDesign Design(DesignRequest request);
}

/// <summary>What a probe is planned from.</summary>
internal sealed record ProbeRequest(double[] Target, DesignOptions Design, ProbeSettings Probe, RandomKey Key);
