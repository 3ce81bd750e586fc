using System.Globalization;
using AgentsSim.Core;

namespace AgentsSim.Tables;

/// <summary>A table that says on which node each agent lives. Its nodes are numbered from 1, or named.</summary>
/// <param name="NodeOf">Each agent's node, from 0. No node is empty.</param>
/// <param name="Labels">What the table calls each node.</param>
public sealed record PlacementFile(int[] NodeOf, IReadOnlyList<string> Labels)
{
    private static readonly string[] NodeKeys = ["node", "nodeid", "nodename", "machine", "host"];
    private static readonly string[] AgentKeys = [.. TargetFile.NameKeys.Except(NodeKeys)];

    /// <summary>Named nodes are numbered as in <paramref name="hosts"/> if it lists them all, and else as they appear.</summary>
    public static PlacementFile Read(
        string path, IReadOnlyList<string> agents, IReadOnlyList<string> hosts, TableOptions options, Action<string> warn)
    {
        var file = InputFile.Open(path);
        options.WarnOfUnused(file, isTable: true, warn);
        Table table = TableFile.Open(file, options, warn, sheet => sheet.FindHeader(NamesBoth) is null ? 0 : 1);
        string[] wanted = [.. agents.Select(name => NameText.Clean(name).ToString())];
        List<Row> rows = ReadRows(table, wanted);
        string[] listed = [.. rows.Select(row => row.Agent)];
        var match = NameMatch.Of(wanted, listed);
        if (!match.IsComplete)
            throw table.Error($"{match.Describe(listed, "the scenario", "this table")} Give each agent one row.");

        Row[] firstOfEach = [.. rows.DistinctBy(row => row.Node)];
        Dictionary<string, int> numbers = firstOfEach.Any(row => NumberOf(row.Node) is not null)
            ? Numbered(table, firstOfEach)
            : Named(table, firstOfEach, hosts);
        string[] labels = [.. numbers.OrderBy(each => each.Value).DistinctBy(each => each.Value).Select(each => each.Key)];
        return new([.. match.Places.Select(place => numbers[rows[place].Node])], labels);
    }

    private static bool NamesBoth(Header header) => header.Has(NodeKeys) && header.Has(AgentKeys);

    private static List<Row> ReadRows(Table table, string[] agents)
    {
        HashSet<string> known = [.. agents.Select(NameMatch.LooseKey)];
        bool IsAgent(string cell) => known.Contains(NameMatch.LooseKey(NameText.FromCell(cell).ToString()));
        if (table.FindHeader(NamesBoth) is { } header)
        {
            // A table may have both an id and a name, of which the scenario uses one.
            int agent = AgentKeys.Select(key => header.Find(key)).OfType<int>()
                .MaxBy(column => header.Body.Count(row => IsAgent(row[column])));
            int node = header.Find(NodeKeys)!.Value;
            header.RequireAligned([agent, node], byNumber: null);
            return ReadRows(table.Read(header), agent, node, agents.Length);
        }
        if (table.Preview.All(row => row.Cells.Length <= 2) && table.Preview[0] is { Filled: 2 } top && IsAgent(top[0]))
            return ReadRows(table.Read(firstRow: 0), agentColumn: 0, nodeColumn: 1, agents.Length);
        throw table.Error($"no row names the columns agent and node; its first row has {Wording.List(table.Preview[0].Cells)}. " +
            $"Add those two headers.{table.DelimiterHint}");
    }

    private static List<Row> ReadRows(TableCursor cursor, int agentColumn, int nodeColumn, int agents)
    {
        using TableCursor cells = cursor;
        List<Row> rows = [];
        Dictionary<string, long> lineOf = [];
        // One row too many is enough to name an agent that the scenario lacks.
        while (rows.Count <= agents && cells.MoveNext())
        {
            var row = new Row(cells.Line, cells.Name(agentColumn).ToString(), cells.Name(nodeColumn).ToString());
            if (row.Agent == "")
                throw cells.Error("the row names no agent. Fill it in, or remove the row.");
            if (NumberText.IsMissing(row.Node))
                throw cells.Error($"agent {Wording.Quote(row.Agent)} has no node. Fill in a number from 1, or a name.");
            if (!lineOf.TryAdd(row.Agent, row.Line))
                throw cells.Error($"agent {Wording.Quote(row.Agent)} is in row {lineOf[row.Agent]} too. Keep one row.");
            rows.Add(row);
        }
        return rows;
    }

    private static Dictionary<string, int> Numbered(Table table, Row[] rows)
    {
        if (Array.Find(rows, row => NumberOf(row.Node) is null) is { } odd)
        {
            throw table.Error(odd.Line, $"node {Wording.Quote(odd.Node)} is not a whole number from 1, as the others are. " +
                "Number all the nodes, or name them all.");
        }
        long[] used = [.. rows.Select(row => NumberOf(row.Node)!.Value).Distinct().Order()];
        long first = Math.Min(used[0], 1);
        int gap = used.TakeWhile((number, place) => number == first + place).Count();
        if (gap < used.Length)
        {
            throw table.Error($"no agent lives on node {first + gap}, but one does on node {used[gap]}. " +
                "Every node needs an agent, so number the nodes from 1 without a gap.");
        }
        if (first == 0)
            table.Warn("its nodes count from 0, and the files count from 1. So its node 0 is node-1.json, and so on.");
        return rows.ToDictionary(row => row.Node, row => (int)(NumberOf(row.Node)!.Value - first));
    }

    private static Dictionary<string, int> Named(Table table, Row[] rows, IReadOnlyList<string> hosts)
    {
        Dictionary<string, string> spellings = [];
        foreach (Row row in rows)
        {
            if (NumberText.IsNumber(row.Node))
                throw table.Error(row.Line, $"node {Wording.Quote(row.Node)} is not a whole number from 1. Give one, or a name.");
            string key = NameMatch.LooseKey(row.Node);
            if (!spellings.TryAdd(key, row.Node))
            {
                throw table.Error(row.Line, $"it is not clear whether {Wording.Quote(spellings[key])} and " +
                    $"{Wording.Quote(row.Node)} are one node. Spell them alike, or more differently.");
            }
        }
        string[] names = [.. rows.Select(row => row.Node)];
        IEnumerable<string> ordered = names.All(hosts.Contains) ? hosts.Intersect(names) : names;
        return ordered.Index().ToDictionary(each => each.Item, each => each.Index);
    }

    // 2, 02, node-2, Node 2 and node-2.json are all the same node.
    private static long? NumberOf(string label)
    {
        ReadOnlySpan<char> digits = label;
        if (digits.StartsWith("node", StringComparison.OrdinalIgnoreCase))
            digits = digits["node".Length..].TrimStart("-_ ");
        if (digits.EndsWith(".json", StringComparison.OrdinalIgnoreCase))
            digits = digits[..^".json".Length];
        return long.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out long number) ? number : null;
    }

    private sealed record Row(long Line, string Agent, string Node);
}
