using System.Globalization;
using System.Text.RegularExpressions;
using AgentsSim.Core;
using AgentsSim.Tables;

namespace AgentsSim.Networks;

/// <summary>What the comments above an edge list, as in SNAP and KONECT, or a first row of counts say about it.</summary>
internal sealed partial class CollectionNotes
{
    private readonly Table table;
    private readonly int nodes;
    private readonly long edges;
    private readonly bool inComment;

    public CollectionNotes(Table table, PreviewRow? countRow, NetworkDraft draft)
    {
        (this.table, inComment) = (table, countRow is null);
        string comments = string.Join('\n', table.Layout?.Comments ?? []);
        if (countRow is not null)
        {
            // Rows, columns and entries, or nodes, links and a flag.
            int last = countRow[1] == countRow[0] && countRow.Filled == 3 ? 2 : 1;
            nodes = draft.AgentCount(countRow[0], countRow.Line);
            edges = NumberText.TryParseId(countRow[last], out long stated) ? stated : 0;
        }
        else if (Counts().Match(comments) is { Success: true } counts)
        {
            nodes = draft.AgentCount(counts.Groups[1].Value, line: 1 + comments.AsSpan(0, counts.Index).Count('\n'));
            edges = long.Parse(counts.Groups[2].Value, CultureInfo.InvariantCulture);
        }
        if (comments.StartsWith("bip ", StringComparison.Ordinal))
        {
            throw table.Error(
                1, "the network is bipartite, and its two columns count their ids apart. Give every node its own name.");
        }
        StateDirection = SaysUndirected().IsMatch(comments) || SaysDirected().IsMatch(comments);
        if (draft.Options.Undirected is null && SaysUndirected().IsMatch(comments))
        {
            table.Warn("a comment calls the network undirected, but an edge list is read as directed. " +
                $"{draft.Options.Names.Of("undirected")} makes each link go both ways.");
        }
    }

    public bool StateDirection { get; }

    private string Counter => inComment ? "a comment" : "the first row";

    /// <summary>Adds the nodes that were counted but have no links, where their ids can be told.</summary>
    public void Reconcile(NameIndex agents, long links)
    {
        if (links < edges)
            table.Warn($"{Counter} counts {Wording.Count(edges, "edge")}, but the file has {links}. Check that it is complete.");
        if (nodes <= agents.Count)
            return;
        long[]? ids = agents.Ids();
        int first = ids is not null && (inComment ? ids.Contains(nodes) : !ids.Contains(0)) ? 1 : 0;
        if (ids is null || !ids.All(id => id >= first && id < first + nodes))
        {
            table.Warn($"{Counter} counts {Wording.Count(nodes, "node")}, but only {agents.Count} have links. " +
                "The others' ids are not known.");
            return;
        }
        table.Warn($"added {Wording.Count(nodes - agents.Count, "isolated node")}, to make the ids {first} to " +
            $"{first + nodes - 1} that {Counter} counts.");
        for (int id = first; id < first + nodes; id++)
            agents.Add(id.ToString(CultureInfo.InvariantCulture));
    }

    [GeneratedRegex(@"^Nodes:[ \t]*([0-9]+)[ \t,]+Edges:[ \t]*([0-9]{1,18})", RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex Counts();

    [GeneratedRegex(@"\bundirected\b|^sym ", RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex SaysUndirected();

    [GeneratedRegex(@"\bdirected\b|^asym ", RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex SaysDirected();
}
