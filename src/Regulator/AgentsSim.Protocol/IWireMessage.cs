namespace AgentsSim.Protocol;

/// <summary>
/// A message that may cross between processes. Delivery is at most once, and a run that recovers from a fault plays
/// rounds again, so each message names the attempt that it belongs to.
/// </summary>
public interface IWireMessage
{
    long Attempt { get; }
}

/// <summary>A message for a node of agents, from the regulator or from another node.</summary>
public interface IToNode : IWireMessage;

/// <summary>A message for the regulator's side. A test lists every field that one may have.</summary>
public interface IToRegulator : IWireMessage
{
    int Node { get; }
}

/// <summary>
/// A message that says nothing of any single agent. A regulator that sees only totals takes no other kind, and its process does
/// not decode one.
/// </summary>
public interface IToRegulatorOfTotals : IToRegulator;
