namespace AgentsSim.Protocol;

// The messages of a run whose regulator sees only totals. Such a run has no probe, so its rounds are those of steering.

/// <summary>
/// A part of the goal that holds from <c>Round</c> on, for the receiving node's agents from <c>Offset</c> on. The lists of a
/// budget or of steps that the regulator does not have are empty.
/// </summary>
public sealed record GoalBatch(
    long Attempt, int Round, int Offset, double[] Target, double[] Min, double[] Max, double[] Step, GoalTerms Terms) : IToNode
{
    /// <summary>So many agents have room in a frame, with four numbers each.</summary>
    public const int MostAgents = 3000;
}

/// <summary>The part of a goal that is the same for all agents.</summary>
/// <param name="Tolerance">How near to its target an action must come.</param>
/// <param name="OpenStep">The step of a meter that is given none, and whose budget has an open side.</param>
/// <param name="Taxes">A higher intervention lowers the action.</param>
/// <param name="RunawayDistance">An action that is further from its target has diverged.</param>
/// <param name="Caps">See <see cref="TotalsLayout.FingerprintOf"/>.</param>
public sealed record GoalTerms(double Tolerance, double OpenStep, bool Taxes, double RunawayDistance, byte[] Caps);

/// <summary>
/// The node is to make u(Round), from the prices or else with its meters, to play, and to answer with its shares of the totals
/// of x(Round + 1). <c>CalmSince</c> and <c>RestSince</c> are the steps that <see cref="Notice.BehindCalm"/> and
/// <see cref="Notice.BehindRest"/> refer to.
/// </summary>
public sealed record Advance(long Attempt, int Round, double[] Prices, int CalmSince, int RestSince) : IToNode;

/// <summary>The last round gets no intervention. Answered with <see cref="SteeringEnded"/> once it is on record.</summary>
public sealed record EndSteering(long Attempt) : IToNode;

/// <summary>From another node, and never by way of the regulator: the public keys of its parties, one after another.</summary>
public sealed record PublicKeys(long Attempt, int Node, int Parties, byte[] Keys) : IToNode;

/// <summary>The shares of a node's parties in the totals of a round, one after another. See <see cref="TotalsLayout"/>.</summary>
public sealed record MaskedShares(long Attempt, int Node, int Round, byte[] Shares) : IToRegulatorOfTotals;

public sealed record SteeringEnded(long Attempt, int Node) : IToRegulatorOfTotals;
