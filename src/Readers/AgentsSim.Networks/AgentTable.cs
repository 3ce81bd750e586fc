using AgentsSim.Core;
using AgentsSim.Games;
using AgentsSim.Tables;

namespace AgentsSim.Networks;

/// <summary>A table with a row for each agent. A column that it lacks is null.</summary>
public sealed class AgentTable
{
    private readonly Table table;
    private readonly Dictionary<string, double[]> columns;
    private readonly List<string[]> nameColumns;
    private readonly long[] lines;

    private AgentTable(Table table, Dictionary<string, double[]> columns, List<string[]> nameColumns, long[] lines) =>
        (this.table, this.columns, this.nameColumns, this.lines) = (table, columns, nameColumns, lines);

    public int Count => lines.Length;

    public IReadOnlyList<string>? Names => nameColumns.FirstOrDefault();

    public double[]? Q => columns.GetValueOrDefault("q");

    public double[]? W => columns.GetValueOrDefault("w");

    public double[]? D => columns.GetValueOrDefault("d");

    public double[]? X0 => columns.GetValueOrDefault("x0");

    /// <summary>NaN for an agent whose cell is empty.</summary>
    public double[]? Target => columns.GetValueOrDefault("target");

    /// <summary>A column named budget, holding b, stands for the limits −b and b.</summary>
    public double[]? BudgetMin =>
        columns.GetValueOrDefault("budget_min") ?? columns.GetValueOrDefault("budget")?.Select(b => -b).ToArray();

    public double[]? BudgetMax => columns.GetValueOrDefault("budget_max") ?? columns.GetValueOrDefault("budget");

    public double[]? Alpha => columns.GetValueOrDefault("alpha");

    public double[]? Beta => columns.GetValueOrDefault("beta");

    public double[]? Ell => columns.GetValueOrDefault("ell");

    public double[]? A => columns.GetValueOrDefault("a");

    public double[]? B => columns.GetValueOrDefault("b");

    public static AgentTable Read(string path, TableOptions options, Action<string> warn, ColumnChoice? choice = null)
    {
        choice ??= ColumnChoice.None;
        var file = InputFile.Open(path);
        options.WarnOfUnused(file, isTable: true, warn);
        Table table = TableFile.Open(file, options, warn, sheet => AgentColumns.Fit(sheet, choice));
        (Header header, Dictionary<string, int> places, List<int> namePlaces) = AgentColumns.Of(table, choice);

        List<(long Line, double[] Values, string[] Names)> rows = [];
        using (TableCursor row = table.Read(header))
        {
            double Cell(KeyValuePair<string, int> place) =>
                place.Key == "target" ? row.NumberOrNaN(place.Value) : row.Number(place.Value);
            while (row.MoveNext())
            {
                string[] names = [.. namePlaces.Select(column => row.Name(column).ToString())];
                rows.Add((row.Line, [.. places.Select(Cell)], names));
            }
        }
        var agents = new AgentTable(
            table,
            places.Keys.Index().ToDictionary(each => each.Item, each => rows.Select(row => row.Values[each.Index]).ToArray()),
            [.. namePlaces.Select((_, i) => rows.Select(row => row.Names[i]).ToArray())],
            [.. rows.Select(row => row.Line)]);
        agents.RequireSoundRows();
        return agents;
    }

    /// <summary>The file and line of an agent's row, for messages.</summary>
    public string Where(int agent) => table.Where(lines[agent]);

    /// <summary>
    /// The table in the network's order. Agents that only the table names join the network at its end, without links.
    /// Where either side has no names, they are paired by position.
    /// </summary>
    public (AgentTable Table, Network Network) JoinTo(Network network)
    {
        // Names that a scenario gives stay as they were typed, and the table's have been cleaned.
        IReadOnlyList<string> wanted = network.Names is NumberedNames || nameColumns.Count == 0
            ? network.Names
            : [.. network.Names.Select(name => NameText.Clean(name).ToString())];
        (string[] Names, NameMatch Match)? best = nameColumns.Count == 0
            ? null
            : nameColumns.Select(names => (names, match: NameMatch.Of(wanted, names)))
                .MinBy(each => each.match.Missing.Count);
        bool numbered = network.Names is NumberedNames;
        if (best is not var (names, match)
            || (numbered && !match.IsComplete && (match.Missing.Count == network.Agents || NameMatch.AreCounting(names))))
            return JoinByPosition(network);
        if (match.Missing.Count > 0)
            throw table.Error($"{match.Describe(names, "the network", "this table")} Give every agent of the network a row.");
        if (match.Loose is [string loose, ..])
        {
            table.Warn($"joined {Wording.Count(match.Loose.Count, "name")} to the network despite letter case or punctuation, " +
                $"such as {Wording.Quote(loose)}.");
        }
        if (match.Unused.Count > 0)
            table.Warn($"{Wording.List(match.Unused.Select(row => names[row]))}: not in the network, so added without links.");

        int[] order = [.. match.Places, .. match.Unused];
        T[] Reorder<T>(T[] values) => Array.ConvertAll(order, row => values[row]);
        // Rows found by the network's bare numbers may still have real names in another column.
        string[] joined = numbered ? Reorder(nameColumns[0]) : [.. network.Names, .. match.Unused.Select(row => names[row])];
        return (
            new(table, columns.ToDictionary(column => column.Key, column => Reorder(column.Value)), [joined], Reorder(lines)),
            network with { Names = joined, RowStarts = [.. network.RowStarts, .. match.Unused.Select(_ => network.Links)] });
    }

    private void RequireSoundRows()
    {
        if (Count == 0)
            throw table.Error("it has a header but no agents. Add a row for each.");
        static bool EndsInTotal(double[] values) => double.IsNaN(values[^1])
            || NameText.IsTotalOf(values[^1], values.SkipLast(1).Where(double.IsFinite).Sum());
        if (Count > 2 && nameColumns.Any(names => NameText.SuggestsTotal(names[^1])) && columns.Values.All(EndsInTotal))
            throw table.Error(lines[^1], "the last row holds totals, not an agent. Remove it.");

        // A column such as country names the agents in one table and only describes them in another.
        string[]? first = nameColumns.FirstOrDefault();
        nameColumns.RemoveAll(names => FirstUnfit(names) >= 0);
        if (first is null || nameColumns.Count > 0)
            return;
        int row = FirstUnfit(first);
        throw table.Error(lines[row], first[row] == ""
            ? "the agent has no name. Fill it in, or remove the row."
            : $"a second agent is named {Wording.Quote(first[row])}. Give each its own name, in a column headed name.");
    }

    private static int FirstUnfit(string[] names)
    {
        HashSet<string> seen = [""];
        return Array.FindIndex(names, name => !seen.Add(name));
    }

    private (AgentTable, Network) JoinByPosition(Network network)
    {
        if (Count != network.Agents)
        {
            throw table.Error(
                $"it has {Wording.Count(Count, "agent")}, but the network has {network.Agents}. Give each agent one row.");
        }
        if (network.Names is not NumberedNames)
            table.Warn($"it has no column named name, so its rows were given to {Wording.List(network.Names)}, in that order.");
        else if (Names is not null && Names.All(name => NumberText.TryParseId(name, out _)) && !NameMatch.AreCounting(Names))
            table.Warn($"the network has no ids, so its agents were taken to be {Wording.List(Names)}, in that order.");
        return (this, Names is null ? network : network with { Names = Names });
    }
}
