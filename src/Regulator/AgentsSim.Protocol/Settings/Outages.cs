namespace AgentsSim.Protocol.Settings;

/// <summary>From a round of steering on, and for so many, some agents are offline. They ascend.</summary>
public sealed record Outage(int Round, int Rounds, int[] Agents)
{
    /// <summary>The first round in which they are back.</summary>
    public int End => Round + Rounds;
}

/// <summary>Who is offline when. Every node knows all of it, since it decides which messages arrive. Immutable.</summary>
/// <param name="all">At least one.</param>
public sealed class Outages(IReadOnlyList<Outage> all)
{
    public const string Feature = "offline";

    private readonly Lazy<Dictionary<int, Outage[]>> ofAgent = new(() => all
        .SelectMany(outage => outage.Agents, (outage, agent) => KeyValuePair.Create(agent, outage))
        .GroupBy(pair => pair.Key, pair => pair.Value)
        .ToDictionary(own => own.Key, own => own.ToArray()));

    private readonly int[] changes = [.. all.Select(outage => outage.Round).Union(all.Select(outage => outage.End)).Order()];

    public IReadOnlyList<Outage> All => all;

    public bool IsOffline(int agent, int steerRound)
    {
        if (steerRound < changes[0] || steerRound >= changes[^1] || !ofAgent.Value.TryGetValue(agent, out Outage[]? own))
            return false;
        foreach (Outage outage in own)
        {
            if (steerRound >= outage.Round && steerRound < outage.End)
                return true;
        }
        return false;
    }

    /// <summary>The message that is sent in a round holds the action of the turn before it.</summary>
    public bool Cuts(int sender, int sent, int receiver, int arrives) =>
        IsOffline(sender, sent - 1) || IsOffline(receiver, arrives);

    /// <summary>The last round so far in which an outage began or ended, and whether another such is to come.</summary>
    public (int Last, bool Ahead) MarksAfter(int steerRound) => Steering.MarksAfter(changes, steerRound);

    /// <summary>Null if there are none.</summary>
    public static Outages? Of(IReadOnlyList<Outage> outages) => outages.Count == 0 ? null : new(outages);
}
