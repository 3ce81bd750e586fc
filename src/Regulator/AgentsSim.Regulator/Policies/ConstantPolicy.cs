namespace AgentsSim.Regulator.Policies;

/// <summary>A baseline without feedback: it probes as the paper's regulator does, and then holds its estimate of u*.</summary>
internal sealed class ConstantPolicy(RegulatorBrief brief, RandomKey probeKey, RegulatorMemory? memory) : IPolicy
{
    private readonly RegulatorSettings settings = brief.Settings;
    private readonly DesignedPolicy prober = new(brief, probeKey, memory);
    private double[]? estimate = memory?.Controller;

    public IReadOnlyList<Episode> Probe => estimate is null ? prober.Probe : [];

    public double[]? SaveState() => estimate;

    public Decision Decide(Observation seen) => seen.Phase == Phase.Probe
        ? prober.Decide(seen)
        : new(seen.IsLast ? null : Saturation.Of(estimate!, settings.Design.Budget));

    public DesignResult Design(IProgress<ProgressReport>? progress, CancellationToken cancel)
    {
        try
        {
            // The gains are not used, so neither the budget nor the decay may stand in the estimate's way.
            DesignOptions free = settings.Design with { Budget = null, Decay = null };
            estimate = ProbeDesign.Of(new(brief.NamesOrIds(), Probe), settings with { Design = free }, progress, cancel).UStar;
            return new(null, estimate is null ? "The probe gave no estimate of u* for policy constant to hold." : null);
        }
        catch (DesignException refusal)
        {
            return new(null, refusal.Message);
        }
    }
}
