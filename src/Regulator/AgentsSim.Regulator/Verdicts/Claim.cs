namespace AgentsSim.Regulator;

/// <summary>Something that the <see cref="Judge"/> is asked to confirm.</summary>
public abstract record Claim
{
    private Claim()
    {
    }

    /// <summary>
    /// A certificate covers every segment of a run that has ended. The segments come as the regulator left them: each names its
    /// design, counted from 1, and any doubt that the regulator had itself.
    /// </summary>
    public sealed record RunIsCertified(
        PolicyKind Policy, IReadOnlyList<ControllerDesign> Designs, IReadOnlyList<SegmentSummary> Segments) : Claim;

    /// <summary>The newest design's certificate covers steering a caller's market from this round on.</summary>
    public sealed record RoundIsCertified(IReadOnlyList<ControllerDesign> Designs, SteeringClaim Steering) : Claim;

    /// <summary>The self-tuning law steered a run that has ended, and by its theorem play converges to the target.</summary>
    public sealed record RunIsGuaranteed(bool SelfTuning, RunStatus Status, int ProbeRounds) : Claim;
}
