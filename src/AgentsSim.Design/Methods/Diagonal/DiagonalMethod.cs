namespace AgentsSim.Design.Methods;

/// <summary>
/// A law for each agent alone, at any size: certified where the log bounds the coupling below 1, and otherwise from estimates.
/// <paramref name="cautious"/> makes the estimated gains slow enough for the timing that the regulator was told.
/// </summary>
internal sealed class DiagonalMethod(bool cautious = false) : IDesignMethod
{
    // A fit takes some 4N rounds of O(N²) each.
    private const int MostFitted = 1000;

    /// <summary>The probe that bounds the coupling under this timing; null if there is none.</summary>
    public static IProbePlan? BoundingProbe(ProbeRequest request, bool fitFollows = false) => request.Design.Timing switch
    {
        null => null,
        { DisturbsProbe: true } timing =>
            HoldProbe.Suits(request.Target.Length, timing) ? new HoldProbe(request, fitFollows) : null,

        // A bound that binds voids a positive probe, while a fit only leaves that response out.
        _ when request.Design.Bounds is not null && request.Target.Length <= AutoMethod.SmallGame =>
            RandomProbe.ForLockStep(request),
        _ => new PositiveProbe(request),
    };

    public IProbePlan Probe(ProbeRequest request) => BoundingProbe(request) switch
    {
        null => new ShortProbe(request),
        PositiveProbe first when request.Design.Bounds is not null && request.Target.Length <= MostFitted =>
            ClampedDesigner.Probe(request, first, RandomProbe.ForLockStep(request)),
        var first => ClampedDesigner.Probe(request, first, new ShortProbe(request)),
    };

    public int RecommendedRounds(int agents, DesignOptions options) => DiagonalProbe.RandomRoundsFor(agents, options.Timing);

    public void RequireFeasibleSize(int agents, DesignOptions options) => DelayMethod.RequireKnownDelay(options.MaxDelay);

    public ControllerDesign Design(DesignRequest request)
    {
        // The short probe is made for the estimates, and its logs keep the gains that they have always had.
        bool shortProbe = request.Log.Episodes is [{ Interventions.Count: 1 }, { Interventions.Count: 1 }, _, ..];
        ICouplingEvidence? evidence = shortProbe ? null : CouplingEvidence.Of(request);
        var clamped =
            new ClampedDesigner(request, evidence, settlesForEstimates: cautious || evidence?.Source == CouplingSource.Holds);
        if (clamped.HasGains)
            return clamped.Design();
        if (ClampedDesigner.FromLaterEpisodes(request) is { } fitted)
            return fitted.Design();
        string why = clamped.WhyNone + (shortProbe ? WhyShortProbe(request) : "");
        int own = ClampedDesigner.OwnEpisodes(request);
        try
        {
            ControllerDesign design = DiagonalDesigner.Design(request.From(own), cautious ? request.Options.Timing : null);
            return design with { WhyNotCertified = $"{why} {design.WhyNotCertified}", FirstEpisode = own };
        }
        catch (DesignException refusal) when (evidence is not null)
        {
            throw new DesignException(refusal.Reason, $"{refusal.Message} {why}") { RoundsNeeded = refusal.RoundsNeeded };
        }
    }

    private static string WhyShortProbe(DesignRequest request) => request.Options.Timing is null
        ? " A run probes for that only if regulator.design.max_delay is left out."
        : " At this size and timing, only a probe in lock step does (timing.during: steering).";
}
