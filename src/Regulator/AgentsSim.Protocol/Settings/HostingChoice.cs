using AgentsSim.Common;

namespace AgentsSim.Protocol.Settings;

/// <summary>Decides whether a run's agents are hosted as actors or packed. Pure.</summary>
public static class HostingChoice
{
    /// <summary>Under <c>auto</c>. Actors exchange a message on each link in every round.</summary>
    public const int MostLinksForActors = 5_000;

    /// <summary>As many as those links can join. An agent without links still costs an actor, and two messages a round.</summary>
    public const int MostAgentsForActors = 2 * MostLinksForActors;

    public const string FreeModeNeedsActors =
        "In free mode each agent keeps its own clock, which takes an actor for each. Use actors or auto, or timing.mode: rounds.";

    /// <summary>The hosting of a single run. It is never <see cref="HostingKind.Auto"/>.</summary>
    public static HostingKind For(HostingKind asked, TimingMode mode, int agents, int links)
    {
        if (mode == TimingMode.Free && asked == HostingKind.Packed)
            throw new InputException($"The hosting cannot be packed. {FreeModeNeedsActors}");
        if (asked != HostingKind.Auto)
            return asked;
        bool isSmall = links <= MostLinksForActors && agents <= MostAgentsForActors;
        return isSmall || mode == TimingMode.Free ? HostingKind.Actors : HostingKind.Packed;
    }

    /// <summary>A sentence for the terminal and the report.</summary>
    public static string InWords(HostingKind chosen) => chosen == HostingKind.Actors
        ? "Hosting: actors, with an actor for each agent."
        : "Hosting: packed, with an actor for each block of agents.";
}
