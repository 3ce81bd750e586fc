using AgentsSim.Core;
using AgentsSim.Tables;

namespace AgentsSim.Scenarios.Networks;

/// <summary>Whether someone who writes a value for each agent in a list would know the order that the agents stand in.</summary>
internal static class ListOrder
{
    /// <summary>
    /// Ascending order is the obvious one. So is the order in which a file lists its agents, unless they are numbers out of
    /// order, or the agent table lists them otherwise.
    /// </summary>
    public static bool IsObvious(IReadOnlyList<string> names, bool isImplied, IReadOnlyList<string>? tableNames)
    {
        if (tableNames is not null)
            return tableNames.Select(NameMatch.LooseKey).SequenceEqual(names.Select(NameMatch.LooseKey));
        return names is NumberedNames || IsAscending(names)
            || (!isImplied && !names.All(name => NumberText.TryParseId(name, out _)));
    }

    // As people count: firm9 comes before firm10.
    private static bool IsAscending(IReadOnlyList<string> names) =>
        names.Zip(names.Skip(1)).All(pair => Compare(pair.First, pair.Second) < 0);

    private static int Compare(ReadOnlySpan<char> first, ReadOnlySpan<char> second)
    {
        ReadOnlySpan<char> stem = first.TrimEnd("0123456789");
        return stem.SequenceEqual(second.TrimEnd("0123456789")) && first.Length != second.Length
            ? first.Length - second.Length
            : first.CompareTo(second, StringComparison.OrdinalIgnoreCase);
    }
}
