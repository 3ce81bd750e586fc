namespace AgentsSim.Protocol.Settings;

/// <summary>How a node hosts its agents. It changes the speed of a run, and never its trajectory.</summary>
public enum HostingKind
{
    /// <summary>Whichever of the other two suits the run.</summary>
    Auto,

    /// <summary>An actor for each agent, and a message for each link.</summary>
    Actors,

    /// <summary>An actor for each block of agents, which it keeps in flat arrays.</summary>
    Packed,
}
