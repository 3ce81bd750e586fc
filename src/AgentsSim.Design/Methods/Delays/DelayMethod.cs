namespace AgentsSim.Design.Methods;

/// <summary>The paper's theorems on a state that also holds past rounds, for a log whose delays are only bounded.</summary>
internal sealed class DelayMethod(int maxDelay) : DenseMethod
{
    private const int LongestDelay = 100, MostStates = 2500;

    public static bool Takes(int agents, int maxDelay) => maxDelay <= LongestDelay && States(agents, maxDelay) <= MostStates;

    public static void RequireKnownDelay(int maxDelay)
    {
        if (maxDelay > LongestDelay)
            throw new InputException(
                $"The largest delay is {maxDelay}, but a design allows for at most {LongestDelay}. Lower max_delay.");
    }

    public override int RecommendedRounds(int agents, DesignOptions options) =>
        Math.Max(DelayFit.RecommendedRounds(agents, maxDelay), DataNeeds.RecommendedRounds(agents, options));

    public override void RequireFeasibleSize(int agents, DesignOptions options)
    {
        RequireKnownDelay(maxDelay);
        long states = States(agents, maxDelay);
        if (states > MostStates)
        {
            throw new InputException(
                $"A design for {agents} agents and delays of up to {maxDelay} may need {states} states and " +
                $"{DelayFit.RecommendedRounds(agents, maxDelay)} rounds of data, and its time grows with their cube; " +
                $"the limit is {MostStates} states. Lower max_delay, or use method diagonal, which scales to millions.");
        }
    }

    // Only the undelayed model can be certified for a noise bound.
    public override ControllerDesign Design(DesignRequest request)
    {
        DelayedModel identified = DelayedModel.Gather(request with { Options = request.Options with { MaxDelay = maxDelay } });
        return request.Options.NoiseBound > 0 && identified.Fit.Play is { Timing.HasDelay: false, EveryoneRevises: true }
            ? new LockStepMethod().Design(request with { Options = request.Options with { MaxDelay = 0 } })
            : DelayDesigner.Design(identified);
    }

    private static long States(int agents, int maxDelay) => agents * ((3L * maxDelay) + 2);
}
