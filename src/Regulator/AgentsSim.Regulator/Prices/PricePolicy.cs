using AgentsSim.Core.Prices;
using AgentsSim.Regulator.Policies;

namespace AgentsSim.Regulator.Prices;

/// <summary>Steers by prices where the regulator sees every action. It uses them only to form the totals.</summary>
internal sealed class PricePolicy(RegulatorSettings settings, double tolerance, RegulatorMemory? memory) : IPolicy
{
    private readonly CapWeights weights = new(settings.Caps.Select(cap => cap.Weights));
    private readonly PriceMeters meters = new(settings, tolerance, memory?.Controller);

    public IReadOnlyList<Episode> Probe => [];

    public double[]? SaveState() => meters.Save();

    public Decision Decide(Observation seen)
    {
        if (seen.IsLast)
            return new(null);
        double[] prices = meters.Advance(weights.Totals(seen.Actions), seen.SteerRound);
        return new(weights.Interventions(prices)) { Prices = prices };
    }

    public DesignResult Design(IProgress<ProgressReport>? progress, CancellationToken cancel) => new(null, null);
}
