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

/// <summary>The state of an agent that has an actor to itself.</summary>
internal struct Agent(AgentSetup setup, RevisionRule revision, double action)
{
    private readonly AgentStep step = new(setup.Response, revision);

    private AgentTraits traits = new(
        setup.Id, setup.Mask is { } mask ? Masking.Apply(setup.Payoff, mask) : setup.Payoff, setup.Parameters, setup.Min, setup.Max);

    private double[] weights = setup.Weights;
    private EventCursor events;

    public double Action { get; private set; } = action;

    /// <summary>Returns whether the agent revised. <paramref name="neighbors"/> are in the order of its links.</summary>
    public bool TakeTurn(Moment moment, ReadOnlySpan<double> neighbors, double intervention)
    {
        if (moment.Step == 0)
            Action = setup.Start;
        while (events.Next(setup.Events, setup.CommonEvents, moment.SteerRound) is { } change)
            Undergo(change);
        if (!step.Revises(traits.Id, moment))
            return false;
        Action = step.Next(traits, moment, AgentStep.Aggregate(weights, neighbors), intervention, Action);
        return true;
    }

    private void Undergo(OwnEvent change)
    {
        if (change.Parameter is not null)
        {
            traits = AgentStep.After(traits, change, setup.Mask);
            return;
        }

        // Other agents may hold the array that this one was created with.
        if (weights == setup.Weights)
            weights = [.. weights];
        weights[change.Link] = change.Value;
    }
}
