using AgentsSim.Core.Prices;
using AgentsSim.Regulator.Rounds;

namespace AgentsSim.Regulator.Prices;

/// <summary>The caps of a market that shows every action: their totals for the phases, and their rounds for the record.</summary>
internal sealed class CapSight(RegulatorSetup setup)
{
    private readonly CapWeights weights = new(setup.Brief.Settings.Caps.Select(cap => cap.Weights));
    private readonly PriceSchedule schedule = new(setup.Brief.Settings, setup.Steer.Tolerance);

    public bool SetsPrices => schedule.SetsPrices;

    public double[] Totals(double[] observed) => weights.Totals(observed);

    /// <summary>The round that the regulator has just answered. Null during a probe before steering.</summary>
    public CapRound? RoundOf(RunState state, bool isLast) => state is { IsSteering: true, Caps: { } caps }
        ? new(caps.Totals, isLast ? null : schedule.Quoted(caps.Prices), SetsPrices ? state.Segment.Error : null)
        : null;
}
