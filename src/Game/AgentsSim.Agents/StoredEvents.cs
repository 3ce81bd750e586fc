using System.Text.Json;
using AgentsSim.Games;

namespace AgentsSim.Agents;

/// <summary>A node's events, as its file holds them.</summary>
public sealed record StoredEvents(IReadOnlyList<StoredEvents.ShockKeys?> Shocks, IReadOnlyList<StoredEvents.LinkKeys?> Links)
{
    public static StoredEvents? Of(GameEvents events) => events.IsEmpty ? null : new(
        [.. events.Shocks.Select(each => new ShockKeys(each.Round, each.Parameter, each.Kind, each.Agents, each.Values))],
        [.. events.Links.Select(each => new LinkKeys(each.Round, each.From, each.To, each.Weight))]);

    public GameEvents Restore() => new(
        [.. Shocks.Select(Present).Select(each => new Shock(each.Round, each.Parameter, each.Kind, each.Agents, each.Values))],
        [.. Links.Select(Present).Select(each => new LinkChange(each.Round, each.From, each.To, each.Weight))]);

    private static T Present<T>(T? entry) => entry ?? throw new JsonException();

    public sealed record ShockKeys(int Round, string Parameter, ShockKind Kind, int[] Agents, double[] Values);

    public sealed record LinkKeys(int Round, int From, int To, double Weight);
}
