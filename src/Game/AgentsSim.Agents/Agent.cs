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
    /// <summary>Its own values of <c>game.parameters</c>, in their order.</summary>
    public double[] Parameters { get; init; } = [];

    public double Min { get; init; } = double.NegativeInfinity;

    public double Max { get; init; } = double.PositiveInfinity;
}

/// <summary>An agent's own state, and its decision. It lives inside one actor.</summary>
internal struct Agent(AgentSetup setup, RevisionRule revision, double action)
{
    private Payoff payoff = setup.Mask is { } mask ? Masking.Apply(setup.Payoff, mask) : setup.Payoff;
    private double[] weights = setup.Weights, parameters = setup.Parameters;

    // A resumed agent needs no record of these: its first turn goes through them all again.
    private int eventsPast;

    public readonly AgentSetup Setup => setup;

    public double Action { get; private set; } = action;

    /// <summary>Returns whether the agent revised. <paramref name="neighbors"/> are in the order of its links.</summary>
    public bool TakeTurn(Moment moment, ReadOnlySpan<double> neighbors, double intervention)
    {
        if (moment.Step == 0)
            Action = setup.Start;
        while (eventsPast < setup.Events.Length && setup.Events[eventsPast].Round <= moment.SteerRound)
            Undergo(setup.Events[eventsPast++]);
        if (!revision.Revises(setup.Id, moment))
            return false;

        // Summed in link order, never in order of arrival, so that the result is the same everywhere.
        double aggregate = 0;
        for (int link = 0; link < weights.Length; link++)
            aggregate += weights[link] * neighbors[link];
        double response = setup.Response.Next(payoff, parameters, aggregate, intervention, Action);

        // Last of all, so that neither noise nor inertia can carry an action past a bound.
        Action = Math.Clamp(revision.Adjust(setup.Id, moment, Action, response), setup.Min, setup.Max);
        return true;
    }

    private void Undergo(OwnEvent change)
    {
        if (change.Slot >= 0)
        {
            parameters = [.. parameters];
            parameters[change.Slot] = change.Kind.Applied(parameters[change.Slot], change.Value);
            return;
        }
        if (change.Parameter is { } parameter)
        {
            payoff = payoff.After(parameter, change.Kind, change.Value, setup.Mask);
            return;
        }
        weights = weights == setup.Weights ? [.. weights] : weights;
        weights[change.Link] = change.Value;
    }
}
