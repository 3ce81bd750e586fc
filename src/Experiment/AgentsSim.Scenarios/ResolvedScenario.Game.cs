using System.Text.Json.Nodes;
using AgentsSim.Core;
using AgentsSim.Games;
using AgentsSim.Protocol.Settings;

namespace AgentsSim.Scenarios;

public sealed partial class ResolvedScenario
{
    private JsonObject GameOf(Game game, Drift? drift) => new()
    {
        ["names"] = NumberedNames.Match(game.Network.Names) ? null : Texts(game.Network.Names),
        ["q"] = Compact("q", game.Q),
        ["w"] = Compact("w", game.W),
        ["d"] = Compact("d", game.D),
        ["x0"] = Compact("x0", game.Start),
        ["response"] = game.Response == Responses.Best ? null : game.Response.Text,
        ["parameters"] = !game.NamedParameters().Any() ? null : new JsonObject(game.NamedParameters().Select(each =>
            KeyValuePair.Create(each.Name, (JsonNode?)Compact($"parameter_{each.Name}", each.Values)))),
        ["bounds"] = game.Bounds is not { } bounds
            ? null
            : new JsonObject { ["min"] = Side("bounds_min", bounds.Min), ["max"] = Side("bounds_max", bounds.Max) },
        ["drift"] = drift is null ? null : new JsonObject
        {
            ["sigma"] = Compact("drift", drift.Sigma.Values),
            ["persistence"] = drift.Persistence,
            ["common"] = drift.Common,
        },
        ["network"] = game.Agents <= LargestMatrix ? Matrix(game.Network) : CompressedRows(game.Network),
    };

    private JsonObject Matrix(Network network)
    {
        JsonArray rows = [];
        for (int agent = 0; agent < network.Agents; agent++)
        {
            var row = new double[network.Agents];
            for (int link = network.RowStarts[agent]; link < network.RowStarts[agent + 1]; link++)
                row[network.Sources[link]] = network.Weights[link];
            rows.Add(Listed("row", row));
        }
        return new() { ["matrix"] = rows };
    }

    private JsonObject CompressedRows(Network network) => new()
    {
        ["csr"] = new JsonObject
        {
            ["indptr"] = Listed("indptr", network.RowStarts),
            ["indices"] = Listed("indices", network.Sources),
            ["data"] = Compact("data", network.Weights),
        },
    };

    // JSON has no infinity, so a side that is open is null.
    private JsonNode? Side(string name, double[] limits) =>
        !limits.Any(double.IsFinite) ? null
        : limits.All(double.IsFinite) || limits.Length > LongestList ? Compact(name, limits)
        : new JsonArray([.. limits.Select(limit => double.IsFinite(limit) ? (JsonNode)limit : null)]);
}
