using System.Globalization;
using System.Text.RegularExpressions;
using AgentsSim.Core;
using AgentsSim.Tables;

namespace AgentsSim.Scenarios.Networks;

/// <summary>What the comments above an edge list from SNAP or KONECT say about it.</summary>
internal sealed partial class CollectionNotes
{
    private readonly Table table;
    private readonly int nodes;
    private readonly long edges;

    public CollectionNotes(Table table, NetworkDraft draft)
    {
        this.table = table;
        string comments = string.Join('\n', table.Layout?.Comments ?? []);
        if (Counts().Match(comments) is { Success: true } counts)
        {
            nodes = draft.AgentCount(counts.Groups[1].Value, line: 1 + comments.AsSpan(0, counts.Index).Count('\n'));
            edges = long.Parse(counts.Groups[2].Value, CultureInfo.InvariantCulture);
        }
        if (comments.StartsWith("bip ", StringComparison.Ordinal))
        {
            throw table.Error(
                1, "the network is bipartite, and its two columns count their ids apart. Give every node its own name.");
        }
        if (!draft.Options.Undirected && SaysUndirected().IsMatch(comments))
        {
            table.Warn("a comment calls the network undirected, but an edge list is read as directed. " +
                $"{draft.Options.Names.Of("undirected")} makes each link go both ways.");
        }
    }

    /// <summary>Adds the nodes that were counted but have no links, where their ids can be told.</summary>
    public void Reconcile(NameIndex agents, long links)
    {
        if (links < edges)
            table.Warn($"a comment counts {Wording.Count(edges, "edge")}, but the file has {links}. Check that it is complete.");
        if (nodes <= agents.Count)
            return;
        long[]? ids = agents.Ids();
        int first = ids is not null && ids.Contains(nodes) ? 1 : 0;
        if (ids is null || !ids.All(id => id >= first && id < first + nodes))
        {
            table.Warn($"a comment counts {Wording.Count(nodes, "node")}, but only {agents.Count} have links. " +
                "The others' ids are not known.");
            return;
        }
        table.Warn($"added {Wording.Count(nodes - agents.Count, "isolated node")}, to make the ids {first} to " +
            $"{first + nodes - 1} that a comment counts.");
        for (int id = first; id < first + nodes; id++)
            agents.Add(id.ToString(CultureInfo.InvariantCulture));
    }

    [GeneratedRegex(@"^Nodes:[ \t]*([0-9]+)[ \t,]+Edges:[ \t]*([0-9]{1,18})", RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex Counts();

    [GeneratedRegex(@"^(undirected graph|sym )", RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex SaysUndirected();
}
