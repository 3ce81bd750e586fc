using AgentsSim.Core.SelfTuning;

namespace AgentsSim.Regulator.Policies;

/// <summary>Steers from round 0 with a <see cref="Meter"/> for each agent. It has no probe, no fit and no design.</summary>
internal sealed class SelfTuningPolicy(RegulatorSettings settings, double tolerance, RegulatorMemory? memory) : IPolicy
{
    private readonly MeterBank meters = memory?.Controller is { } saved
        ? MeterBank.Restore(saved)
        : new(settings.MeterRulesAt(0, tolerance));

    public IReadOnlyList<Episode> Probe => [];

    public double[]? SaveState() => meters.Save();

    public Decision Decide(Observation seen)
    {
        if (seen.IsLast)
            return new(null);
        double[] interventions = GC.AllocateUninitializedArray<double>(meters.Count);
        meters.Advance(seen.Actions, settings.MeterRulesAt(seen.SteerRound, tolerance), interventions);
        return new(interventions);
    }

    public DesignResult Design(IProgress<ProgressReport>? progress, CancellationToken cancel) => new(null, null);
}
