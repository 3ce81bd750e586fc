namespace AgentsSim.Agents;

// Between a node and the actors that host its agents: several blocks under packed hosting, or one group under actors.

/// <summary>
/// Play one round. Until it answers with <see cref="AgentsDone"/>, the receiver is lent its own agents' part of
/// <paramref name="NextBoard"/> and of <paramref name="Signals"/>, so that no round has to be copied.
/// </summary>
internal sealed record PlayRound(Signals Signals, double[] NextBoard);

/// <summary>
/// The sender's agents have been created, or have played their round. <paramref name="InformedAsOf"/> is the least of their
/// <see cref="Signals.InformedAsOf"/>.
/// </summary>
internal sealed record AgentsDone(int InformedAsOf);

/// <summary>Play without rounds from these signals on, until <see cref="StopFreePlay"/>.</summary>
internal sealed record StartFreePlay(Signals Signals, NodeOutbox Outbox);
