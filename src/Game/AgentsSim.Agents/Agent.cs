using System.Runtime.CompilerServices;
using AgentsSim.Games;

namespace AgentsSim.Agents;

/// <summary>
/// All that an agent is created from. Nothing in it leads to another agent's parameters. <c>Id</c> is its index in the game,
/// and <c>Resident</c> that on its node; <c>Weights</c> are those of its incoming links.
/// </summary>
internal sealed record AgentSetup(
    int Id, int Resident, IResponse Response, Payoff Payoff, AgentMask? Mask, double[] Weights, double Start,
    OwnEvent[] Events)
{
    /// <summary>Its events besides <see cref="Events"/>: those that every agent has alike.</summary>
    public OwnEvent[] CommonEvents { get; init; } = [];

    /// <summary>Its own values of <c>game.parameters</c>, in their order.</summary>
    public double[] Parameters { get; init; } = [];

    public double Min { get; init; } = double.NegativeInfinity;

    public double Max { get; init; } = double.PositiveInfinity;
}

/// <summary>An agent's own state, and its decision. It lives inside one actor.</summary>
internal struct Agent(AgentSetup setup, RevisionRule revision, double action)
{
    private readonly int id = setup.Id;
    private readonly double start = setup.Start;
    private readonly IResponse rule = setup.Response;

    // Most agents have neither events nor bounds, and then let go of their setup.
    private readonly AgentSetup? special =
        setup is { Events: [], CommonEvents: [], Min: double.NegativeInfinity, Max: double.PositiveInfinity } ? null : setup;

    private Payoff payoff = setup.Mask is { } mask ? Masking.Apply(setup.Payoff, mask) : setup.Payoff;
    private double[] weights = setup.Weights, parameters = setup.Parameters;

    // A resumed agent needs no record of these: its first turn goes through them all again.
    private int eventsPast;
    private int commonEventsPast;

    public double Action { get; private set; } = action;

    /// <summary>Returns whether the agent revised. <paramref name="neighbors"/> are in the order of its links.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TakeTurn(Moment moment, ReadOnlySpan<double> neighbors, double intervention)
    {
        if (moment.Step == 0)
            Action = start;
        if (special is not null)
            UndergoEventsUpTo(moment.SteerRound, special);
        bool isTimed = revision.Applies(moment);
        if (isTimed && !revision.Revises(id, moment))
            return false;

        // Summed in link order, never in order of arrival, so that the result is the same everywhere.
        double aggregate = 0;
        for (int link = 0; link < weights.Length; link++)
            aggregate += weights[link] * neighbors[link];
        double response = rule.Next(payoff, parameters, aggregate, intervention, Action);
        Action = isTimed ? revision.Adjust(id, moment, Action, response) : response;

        // Last of all, so that neither noise nor inertia can carry an action past a bound.
        if (special is not null)
            Action = Math.Clamp(Action, special.Min, special.Max);
        return true;
    }

    private void UndergoEventsUpTo(int round, AgentSetup own)
    {
        while (true)
        {
            bool ownIsDue = eventsPast < own.Events.Length && own.Events[eventsPast].Round <= round;
            bool commonIsDue = commonEventsPast < own.CommonEvents.Length && own.CommonEvents[commonEventsPast].Round <= round;
            if (ownIsDue && (!commonIsDue || own.Events[eventsPast].IsBefore(own.CommonEvents[commonEventsPast])))
                Undergo(own.Events[eventsPast++], own);
            else if (commonIsDue)
                Undergo(own.CommonEvents[commonEventsPast++], own);
            else
                return;
        }
    }

    private void Undergo(OwnEvent change, AgentSetup own)
    {
        if (change.Slot >= 0)
        {
            parameters = [.. parameters];
            parameters[change.Slot] = change.Kind.Applied(parameters[change.Slot], change.Value);
            return;
        }
        if (change.Parameter is { } parameter)
        {
            payoff = payoff.After(parameter, change.Kind, change.Value, own.Mask);
            return;
        }
        weights = weights == own.Weights ? [.. weights] : weights;
        weights[change.Link] = change.Value;
    }
}
