using AgentsSim.Regulator.Policies;
using AgentsSim.Regulator.Prices;

namespace AgentsSim.Regulator.Totals;

/// <summary>
/// A regulator that is shown the count of unsettled agents, and then the total of each cap. If it steers by prices, they are all
/// that it issues. Otherwise it issues nothing, since the meters on the nodes make the interventions.
/// </summary>
internal sealed class TotalsPolicy(RegulatorSettings settings, double tolerance, RegulatorMemory? memory) : IPolicy
{
    private readonly PriceMeters? meters = settings.SteersByPrices ? new(settings, tolerance, memory?.Controller) : null;

    public IReadOnlyList<Episode> Probe => [];

    public double[]? SaveState() => meters?.Save();

    public Decision Decide(Observation seen)
    {
        if (meters is null)
        {
            string unsettled = FormattableString.Invariant($"Steering, {seen.Actions[0]} unsettled, round");
            return new(seen.IsLast ? null : []) { Progress = new(unsettled, Math.Max(1, seen.SteerRound)) };
        }
        double[]? prices = seen.IsLast ? null : meters.Advance(seen.Actions[1..], seen.SteerRound);
        return new(prices) { Prices = prices };
    }

    public DesignResult Design(IProgress<ProgressReport>? progress, CancellationToken cancel) => new(null, null);
}
