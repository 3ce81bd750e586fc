using System.Text.Json;
using AgentsSim.Games;

namespace AgentsSim.Agents;

/// <summary>A node's events, as its file holds them.</summary>
public sealed record StoredEvents(IReadOnlyList<StoredEvents.ShockKeys?> Shocks, IReadOnlyList<StoredEvents.LinkKeys?> Links)
{
    public static StoredEvents? Of(GameEvents events) => events.IsEmpty ? null : new(
        [.. events.Shocks.Select(ShockKeys.Of)],
        [.. events.Links.Select(each => new LinkKeys(each.Round, each.From, each.To, each.Weight))]);

    public GameEvents Restore() => new(
        [.. Shocks.Select(Present).Select(each => each.Restore())],
        [.. Links.Select(Present).Select(each => new LinkChange(each.Round, each.From, each.To, each.Weight))]);

    private static T Present<T>(T? entry) => entry ?? throw new JsonException();

    /// <summary>Without <c>Agents</c> it is for all of the node's. A single value is for each of them.</summary>
    public sealed record ShockKeys(int Round, string Parameter, ShockKind Kind, int[]? Agents, double[] Values)
    {
        public static ShockKeys Of(Shock shock) =>
            new(shock.Round, shock.Parameter, shock.Kind, shock.IsCommon ? null : shock.Agents, shock.Values);

        public Shock Restore()
        {
            bool valuesFit = Values.Length == 1 || Values.Length == Agents?.Length;
            return Agents is not [] && valuesFit ? new(Round, Parameter, Kind, Agents ?? [], Values) : throw new JsonException();
        }
    }

    public sealed record LinkKeys(int Round, int From, int To, double Weight);
}
