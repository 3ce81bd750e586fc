namespace AgentsSim.Design.Methods;

/// <summary>
/// A way to get from a log to gains. It chooses its probe and its limits, and the design that it returns carries its law
/// and its certificate, and with that its check.
/// </summary>
internal interface IDesignMethod
{
    IProbePlan Probe(ProbeRequest request) => new RandomProbe(request);

    int RecommendedRounds(int agents, DesignOptions options);

    /// <exception cref="InputException">The game is too large. The message names the cost, and a method that would
    /// do.</exception>
    void RequireFeasibleSize(int agents, DesignOptions options);

    /// <exception cref="DesignException">There is no design.</exception>
    ControllerDesign Design(DesignRequest request);
}

/// <summary>What a probe is planned from.</summary>
internal sealed record ProbeRequest(double[] Target, DesignOptions Design, ProbeSettings Probe, RandomKey Key);
