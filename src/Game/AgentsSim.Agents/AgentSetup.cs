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
