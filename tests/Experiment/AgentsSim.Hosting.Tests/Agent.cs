using AgentsSim.Agents;
using AgentsSim.Games;

namespace AgentsSim.Hosting.Tests;

/// <summary>One agent that plays by itself, with no actor and no vectors: what a block is compared with.</summary>
internal struct Agent(AgentSetup setup, RevisionRule revision, double action)
{
    private readonly AgentStep step = new(setup.Response, revision);

    private AgentTraits traits = new(
        setup.Id, setup.Mask is { } mask ? Masking.Apply(setup.Payoff, mask) : setup.Payoff, setup.Parameters, setup.Min,
            setup.Max);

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
