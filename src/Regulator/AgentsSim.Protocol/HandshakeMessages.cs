namespace AgentsSim.Protocol;

/// <summary>A node asks for its seat. It knows no attempt yet. The deployment is a random id that <c>split</c> drew.</summary>
public sealed record Hello(long Attempt, int Node, Guid Deployment, int Protocol) : IToRegulatorOfTotals
{
    /// <summary>Goes up whenever a message changes. <see cref="Hello"/> and <see cref="Refused"/> never do.</summary>
    public const int CurrentProtocol = 4;
}

public sealed record Admitted(long Attempt) : IToNode;

public enum Refusal { OtherProtocol, OtherDeployment, SeatTaken }

public sealed record Refused(long Attempt, Refusal Reason) : IToNode;

/// <summary>Every node is a member: where each one is, and the round of the checkpoint to start from.</summary>
public sealed record Roster(long Attempt, string[] Addresses, long? ResumeFrom) : IToNode;

/// <summary>
/// How far a node has come: it has a seat, it hears every other node, its agents exist; or it missed a message.
/// </summary>
public enum NodeStage { Seated, Connected, Ready, MissedMessage }

/// <summary>
/// Sent every second between all members. It follows the <c>Sent</c> messages that it counts, so a receiver that has
/// fewer knows of a loss, however slow the machines are.
/// </summary>
public sealed record Heartbeat(long Attempt, int Node, long Sent, NodeStage Stage) : IToNode, IToRegulatorOfTotals
{
    /// <summary>What the regulator's own heartbeats have for a node.</summary>
    public const int Regulator = -1;
}

/// <summary>The run has ended or, if some nodes are missing, was given up.</summary>
public sealed record Dismissed(long Attempt, int[] Missing) : IToNode;
