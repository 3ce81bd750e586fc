using AgentsSim.Core.SelfTuning;
using AgentsSim.Regulator.Policies;
using AgentsSim.Regulator.Prices;
using AgentsSim.Regulator.Rounds;

namespace AgentsSim.Regulator.Markets;

/// <summary>Every agent's action in a round, with the marks that came with them. See <see cref="RunEvent.Played"/>.</summary>
internal sealed record GatheredActions(double[] Actions, int InformedAsOf)
{
    public EventMarks Events { get; init; } = EventMarks.None;
}

/// <summary>The actions of a market that shows each agent's, as in the paper. Not thread-safe.</summary>
internal sealed class BroadcastActions(RegulatorSetup setup, History? resumed = null)
{
    private readonly ActionMeter meter = new(setup.Brief.Settings);
    private readonly Delay delay = setup.Timing.ObservationDelay;
    private readonly DelayLine sight = new(setup.Timing.ObservationDelay, setup.ObservationKey);

    /// <summary>Null if there are no caps.</summary>
    public CapSight? Caps { get; } = setup.Brief.Settings.Caps.Count > 0 ? new(setup) : null;

    /// <summary>The rounds of this episode, as far back as the observation delay reaches.</summary>
    public History History { get; private set; } = resumed ?? History.Before([]);

    /// <summary>Keeps a new round, and measures it.</summary>
    public RunEvent.Played TakeIn(GatheredActions round, RunState state)
    {
        History before = state.Issued is null ? History.Before(round.Actions) : History;
        double[] earlier = before.Newest;
        History = before.Then(round.Actions, delay);
        RoundMeasures measures = meter.Measure(round.Actions, state);
        if (Caps is not null)
            measures = measures with { CapTotals = Caps.Totals(Observe(state with { Round = state.Round + 1 })) };
        if (state.SelfTunes(setup.Brief.Settings) && Caps is not { SetsPrices: true } && state.Issued is { } issued)
            measures = measures with { NoneUnsettled = IsNoneUnsettled(round.Actions, earlier, issued, state.SteerRounds - 1) };
        return new(measures, round.InformedAsOf) { Events = round.Events };
    }

    /// <summary>Each agent's action, as late as its observation delay makes it.</summary>
    public double[] Observe(RunState state)
    {
        if (delay.Max == 0 || !setup.IsTimed(state.RecordedPhase))
            return History.Newest;
        DelayLine line = state.Reset is { } reset ? new(delay, reset.Key("observation", setup.ObservationKey)) : sight;
        long round = state.LastRoundSinceReset;
        double[] seen = GC.AllocateUninitializedArray<double>(History.Newest.Length);
        for (int agent = 0; agent < seen.Length; agent++)
            seen[agent] = History.At(line.Age(round, agent))[agent];
        return seen;
    }

    public Deviation DistanceFrom(double[] target) => meter.Distance(History.Newest, target);

    public bool IsAtLimit(double[] interventions, int steerRound) => setup.Brief.Settings.Policy == PolicyKind.SelfTuning
        ? RulesAt(steerRound).IsAnyAtLimit(interventions)
        : Saturation.IsAtLimit(interventions, setup.Brief.Settings.GoalAt(steerRound).Budget);

    private MeterRules RulesAt(int steerRound) => setup.Brief.Settings.MeterRulesAt(steerRound, setup.Steer.Tolerance);

    private bool IsNoneUnsettled(double[] actions, double[] earlier, double[] issued, int steerRound)
    {
        MeterRules rules = RulesAt(steerRound);
        for (int agent = 0; agent < actions.Length; agent++)
        {
            if (rules.StandingOf(agent, actions[agent], earlier[agent], issued[agent]) == AgentStanding.Unsettled)
                return false;
        }
        return true;
    }
}
