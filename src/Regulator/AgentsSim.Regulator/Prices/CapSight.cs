using AgentsSim.Core.Prices;
using AgentsSim.Core.SecureSums;
using AgentsSim.Regulator.Rounds;

namespace AgentsSim.Regulator.Prices;

/// <summary>A market's caps: their totals for the phases, and their rounds for the record.</summary>
internal sealed class CapSight(RegulatorSetup setup)
{
    private readonly CapWeights weights = new(setup.Brief.Settings.Caps.Select(cap => cap.Weights));
    private readonly PriceSchedule schedule = new(setup.Brief.Settings, setup.Steer.Tolerance);

    public bool SetsPrices => schedule.SetsPrices;

    public double[] Totals(double[] observed) => weights.Totals(observed);

    /// <summary>The totals, from the sum of all parties' shares in each.</summary>
    public double[] TotalsOf(FixedPoint[] sums) => [.. sums.Select((sum, cap) => weights.TotalOf(cap, sum))];

    /// <summary>The round that the regulator has just answered. Null during a probe before steering.</summary>
    public CapRound? RoundOf(RunState state, bool isLast) => state is { IsSteering: true, Caps: { } caps }
        ? new(caps.Totals, isLast ? null : schedule.Quoted(caps.Prices), SetsPrices ? state.Segment.Error : null)
        : null;
}
