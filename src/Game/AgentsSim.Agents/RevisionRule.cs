namespace AgentsSim.Agents;

/// <summary>When a turn happens: Round counts across episodes, Step within one. Timed: the scenario's timing applies.</summary>
public sealed record Moment(long Round, long Step, bool Timed)
{
    /// <summary>The round of steering that the regulator has come to, which the agents' events go by.</summary>
    public int SteerRound { get; init; } = Steering.NotYet;

    public Moment Next => new(Round + 1, Step + 1, Timed);
}

/// <summary>
/// Whether an agent revises, and how much of its response it plays. Pure, thread-safe, and of public settings alone.
/// </summary>
internal sealed class RevisionRule(Timing timing, int agentsInGame, RandomKey key)
{
    private readonly ActivationOrder order = timing.ActivationOrder;
    private readonly RandomKey picks = key.Derive(TimingModels.Activation.Key);
    private readonly Outages? outages = timing.Outages;
    private readonly Drift? drift = timing.Drift;
    private readonly RandomKey driftDraws = key.Derive(Drift.Feature);

    private readonly (TimingModel Model, PerAgent Values, RandomKey Draws)[] effects =
        [.. timing.PlayedEffects.Select(effect => (effect.Model, effect.Values, key.Derive(effect.Model.Key)))];

    /// <summary>If not, every agent revises and plays its whole response.</summary>
    public bool Applies(Moment moment) =>
        moment.Timed && (effects.Length > 0 || order != ActivationOrder.Chance || drift is not null || outages is not null);

    public bool Revises(int agent, Moment moment)
    {
        if (outages?.IsOffline(agent, moment.SteerRound) == true)
            return false;
        foreach ((TimingModel model, PerAgent values, RandomKey draws) in effects)
        {
            if (!model.Revises(values[agent], draws, agent, moment.Round))
                return false;
        }
        return order switch
        {
            ActivationOrder.RoundRobin => moment.Step % agentsInGame == agent,
            ActivationOrder.OneAtATime => picks.Below(agentsInGame, moment.Round) == agent,
            _ => true,
        };
    }

    /// <summary>
    /// Brings an agent's drift up to the round of steering. From the start it replays every draw, so no checkpoint holds it.
    /// </summary>
    public DriftState Drifted(DriftState state, int agent, Moment moment)
    {
        while (drift is not null && state.Steps <= moment.SteerRound)
            state = new(state.Steps + 1, drift.Next(state.Offset, driftDraws, agent, state.Steps));
        return state;
    }

    public double Adjust(int agent, Moment moment, double last, double response)
    {
        foreach ((TimingModel model, PerAgent values, RandomKey draws) in effects)
            response = model.Adjust(values[agent], last, response, draws, agent, moment.Round);
        return response;
    }
}
