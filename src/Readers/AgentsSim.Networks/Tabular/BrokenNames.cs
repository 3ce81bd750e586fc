using AgentsSim.Core;
using AgentsSim.Tables;

namespace AgentsSim.Networks;

/// <summary>Refuses the lists in which networkx wrote something other than a name where a name is read.</summary>
internal static class BrokenNames
{
    /// <summary>Looks at so many cells from the start of each row.</summary>
    public static void Refuse(Table table, IEnumerable<PreviewRow> rows, int cells)
    {
        foreach (PreviewRow row in table.Layout is null ? [] : rows)
        {
            string[] names = [.. row.Cells.Take(cells)];
            if (Array.Find(names, name => name is "{}" or ['{', '\'', ..]) is { } dictionary)
            {
                throw table.Error(row.Line, $"{Wording.Quote(dictionary)} starts attributes where a name should stand. " +
                    "networkx's multi-line adjacency lists are not read. Save the graph with write_graphml or write_edgelist.");
            }
            // A tuple such as (0, 1) holds both a comma and a space.
            int opened = Array.FindIndex(names, name => name.LastIndexOfAny(['(', '[']) > name.LastIndexOfAny([')', ']']));
            if (opened >= 0 && !row.StartsQuoted && row.Cells.Skip(opened + 1).Any(Closes))
            {
                throw table.Error(row.Line, $"the name {Wording.Quote(names[opened])} is cut off at a delimiter inside its " +
                    "brackets. Put such names in quotes or separate the columns with tabs; in networkx, pass delimiter='\\t'.");
            }
        }
    }

    private static bool Closes(string cell) => (uint)cell.IndexOfAny([')', ']']) < (uint)cell.IndexOfAny(['(', '[']);
}
