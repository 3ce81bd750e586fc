using System.Runtime.CompilerServices;
using AgentsSim.Games;

namespace AgentsSim.Agents;

/// <summary>
/// What an agent decides by, besides the weights of its links. <c>Id</c> is its index in the game, and <c>Payoff</c> is the one
/// that it plays with, so it is masked if the agent is.
/// </summary>
internal readonly record struct AgentTraits(int Id, Payoff Payoff, double[] Parameters, double Min, double Max);

/// <summary>One step of one agent, however the agent is hosted. It keeps no state, and is thread-safe.</summary>
internal readonly struct AgentStep(IResponse response, RevisionRule revision)
{
    /// <summary>Sums in link order, never in order of arrival, so that the result is the same everywhere.</summary>
    public static double Aggregate(ReadOnlySpan<double> weights, ReadOnlySpan<double> neighbors)
    {
        double aggregate = 0;
        for (int link = 0; link < weights.Length; link++)
            aggregate += weights[link] * neighbors[link];
        return aggregate;
    }

    /// <summary>An agent that does not revise repeats its last action.</summary>
    public bool Revises(int agent, Moment moment) => !revision.Applies(moment) || revision.Revises(agent, moment);

    /// <summary>Null unless agents of this kind learn. A host asks for one for each agent, as each episode begins.</summary>
    public ILearner? NewLearner() => (response as ILearningResponse)?.NewLearner();

    /// <summary>The action of an agent that revises.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Next(
        in AgentTraits agent, Moment moment, double aggregate, double intervention, double last, ILearner? learner = null)
    {
        double action = learner is null
            ? response.Next(agent.Payoff, agent.Parameters, aggregate, intervention, last)
            : learner.Next(agent.Payoff, agent.Parameters, moment.Step, aggregate, intervention, last);
        if (revision.Applies(moment))
            action = revision.Adjust(agent.Id, moment, last, action);

        // Last of all, so that neither noise nor inertia can carry an action past a bound.
        return Math.Clamp(action, agent.Min, agent.Max);
    }

    /// <summary>The agent with its drift added to d. Brings <paramref name="drift"/> up to date.</summary>
    public AgentTraits WithDrift(in AgentTraits agent, ref DriftState drift, Moment moment)
    {
        drift = revision.Drifted(drift, agent.Id, moment);
        return drift.Steps == 0 ? agent : agent with { Payoff = agent.Payoff with { D = agent.Payoff.D + drift.Offset } };
    }

    /// <summary>The agent after a shock to one of its parameters.</summary>
    public static AgentTraits After(AgentTraits agent, OwnEvent shock, AgentMask? mask)
    {
        if (shock.Slot < 0)
            return agent with { Payoff = agent.Payoff.After(shock.Parameter!, shock.Kind, shock.Value, mask) };
        double[] parameters = [.. agent.Parameters];
        parameters[shock.Slot] = shock.Kind.Applied(parameters[shock.Slot], shock.Value);
        return agent with { Parameters = parameters };
    }
}
