using AgentsSim.Core;
using AgentsSim.Protocol.Settings;

namespace AgentsSim.Agents;

/// <summary>When a turn happens: Round counts across episodes, Step within one. Timed: the scenario's timing applies.</summary>
public sealed record Moment(long Round, long Step, bool Timed)
{
    public Moment Next => new(Round + 1, Step + 1, Timed);
}

/// <summary>How much of its best response an agent really plays: activation, noise and inertia. Pure and thread-safe.</summary>
public sealed class RevisionRule(Timing timing, int agentsInGame, RandomKey key)
{
    private readonly RandomKey activations = key.Derive("activation");
    private readonly RandomKey errors = key.Derive("noise");

    public double Next(int agent, Moment moment, double last, double bestResponse)
    {
        if (!moment.Timed)
            return bestResponse;
        if (!Revises(agent, moment))
            return last;
        double aimed = bestResponse + Error(agent, moment.Round);
        double inertia = timing.Inertia[agent];
        return inertia == 0 ? aimed : (inertia * last) + ((1 - inertia) * aimed);
    }

    public bool Revises(int agent, Moment moment) => timing.ActivationOrder switch
    {
        ActivationOrder.RoundRobin => moment.Step % agentsInGame == agent,
        ActivationOrder.OneAtATime => activations.Below(agentsInGame, moment.Round) == agent,
        _ => timing.Activation[agent] is var chance && (chance == 1 || activations.Unit(agent, moment.Round) < chance),
    };

    public double Error(int agent, long round) =>
        timing.Noise[agent] is var bound && bound == 0 ? 0 : bound * ((2 * errors.Unit(agent, round)) - 1);
}
