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
        return NameOrder.IsAscending(names) || (!isImplied && !names.All(name => NumberText.TryParseId(name, out _)));
    }
}
