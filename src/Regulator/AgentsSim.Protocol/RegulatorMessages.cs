namespace AgentsSim.Protocol;

// Offsets and positions count within the sending node's agents.

// InformedAsOf: every agent of the node has revised on information from this step of the episode, or a later one.
// LastEvent: the steering round of the node's newest event that has taken effect. EventsAhead: it has more to come.
// These three only tell the stopping rule when play has settled, and are not passed on to the regulator actor.

/// <summary>A part of x(Round).</summary>
public sealed record ActionBatch(
    long Attempt, int Node, long Round, int Offset, double[] Actions, int InformedAsOf, int LastEvent = Steering.NotYet,
    bool EventsAhead = false) : IToRegulator;

public sealed record CheckpointSaved(long Attempt, int Node, long Round) : IToRegulatorOfTotals;

/// <summary>The answer to <see cref="ConfirmAssumptions"/>. It says neither which feature is beyond them, nor whose.</summary>
public sealed record AssumptionsChecked(long Attempt, int Node, bool Hold) : IToRegulator;

/// <summary>Revisions in free mode, with their UTC ticks. An episode is named by the round that started it.</summary>
public sealed record ActionUpdates(
    long Attempt, int Node, long Episode, int[] Positions, double[] Actions, long[] RevisedAt, int InformedAsOf,
    int LastEvent = Steering.NotYet, bool EventsAhead = false) : IToRegulator;

/// <summary>
/// How many seconds old the values were that agents acted on. It counts turns, since a count of values would count links.
/// </summary>
public sealed record FreePlayStopped(
    long Attempt, int Node, long Turns, double NeighborMean, double NeighborMax, double InterventionMean, double InterventionMax)
    : IToRegulator;
