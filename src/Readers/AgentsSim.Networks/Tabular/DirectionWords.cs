using System.Collections.Frozen;
using AgentsSim.Tables;

namespace AgentsSim.Networks;

/// <summary>The words by which a table says which way a link goes. Gephi writes them in its user's language.</summary>
internal static class DirectionWords
{
    private static readonly string[] OneWay =
    [
        "directed", "orienté", "orientée", "dirigé", "dirigée", "gerichtet", "dirigida", "dirigido", "direcionada", "direcionado",
        "orientato", "skierowana", "orientovaná", "ориентированное", "有向",
    ];

    private static readonly string[] BothWays =
    [
        "undirected", "mutual", "non orienté", "non orientée", "non dirigé", "non dirigée", "ungerichtet", "no dirigida",
        "no dirigido", "não dirigida", "não dirigido", "não direcionada", "não direcionado", "non orientato", "nieskierowana",
        "neorientovaná", "неориентированное", "无向", "無向",
    ];

    private static readonly FrozenDictionary<string, Direction>.AlternateLookup<ReadOnlySpan<char>> Known =
        OneWay.Select(word => (word, Direction.OneWay)).Concat(BothWays.Select(word => (word, Direction.BothWays)))
            .ToDictionary().ToFrozenDictionary(StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();

    public static Direction? Of(ReadOnlySpan<char> word) =>
        Known.TryGetValue(NameText.Tidy(word), out Direction direction) ? direction : null;

    /// <summary>A column named directed or undirected may also answer with true or false.</summary>
    public static Direction? Of(ReadOnlySpan<char> word, string columnKey)
    {
        if (columnKey is not ("directed" or "undirected"))
            return Of(word);
        bool? answer = word is "1" ? true : word is "0" ? false : bool.TryParse(word, out bool flag) ? flag : null;
        return answer is null ? Of(word) : answer == (columnKey == "directed") ? Direction.OneWay : Direction.BothWays;
    }
}
