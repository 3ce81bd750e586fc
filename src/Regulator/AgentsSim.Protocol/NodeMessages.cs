namespace AgentsSim.Protocol;

// From the regulator. Offsets count within the receiving node's agents.

/// <summary>
/// x(Round) is the starting action. Timed: the scenario's timing applies. Free: there is no barrier. With a Reset, the agents are
/// as they were before any event, and their timing is drawn as it says.
/// </summary>
public sealed record StartEpisode(long Attempt, long Round, bool Timed, bool Free, Reset? Reset = null) : IToNode;

/// <summary>
/// A part of u(Round), which the node answers with x(Round + 1). Events go by SteerRound, and from its 0 on the scenario's timing
/// applies even in an episode that began as a probe.
/// </summary>
public sealed record InterventionBatch(
    long Attempt, long Round, int Offset, double[] Interventions, int SteerRound = Steering.NotYet) : IToNode;

/// <summary>Save the state at x(Round), and delete every older checkpoint but the one of round Keep.</summary>
public sealed record SaveCheckpoint(long Attempt, long Round, long Keep) : IToNode;

public sealed record StopFreePlay(long Attempt) : IToNode;

/// <summary>Asks, once play is over, whether the node's agents have no features but those that a certificate allows.</summary>
public sealed record ConfirmAssumptions(long Attempt, string[] Allowed) : IToNode;

// From another node. Offsets and positions count within what that node exports to this one.

public sealed record NeighborBatch(long Attempt, int Node, long Round, int Offset, double[] Actions) : IToNode;

/// <summary>Revisions in free mode, with their UTC ticks and steps. An episode is named by the round that started it.</summary>
public sealed record NeighborUpdates(
    long Attempt, int Node, long Episode, int[] Positions, double[] Actions, long[] RevisedAt, int[] Steps) : IToNode;
