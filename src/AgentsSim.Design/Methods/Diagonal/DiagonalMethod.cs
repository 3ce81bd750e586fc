namespace AgentsSim.Design.Methods;

/// <summary>A law for each agent alone, at any size.</summary>
internal sealed class DiagonalMethod : IDesignMethod
{
    public IProbePlan Probe(ProbeRequest request) => new ShortProbe(request);

    public int RecommendedRounds(int agents, DesignOptions options) => DiagonalProbe.RandomRounds;

    public void RequireFeasibleSize(int agents, DesignOptions options) => DelayMethod.RequireKnownDelay(options.MaxDelay);

    public ControllerDesign Design(DesignRequest request) => DiagonalDesigner.Design(request);
}
