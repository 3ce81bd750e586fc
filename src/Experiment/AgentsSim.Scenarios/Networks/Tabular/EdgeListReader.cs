using System.Text.RegularExpressions;
using AgentsSim.Core;
using AgentsSim.Tables;

namespace AgentsSim.Scenarios.Networks;

/// <summary>A table with a row for each link, from its source to its target.</summary>
internal sealed partial class EdgeListReader(Table table, EdgeColumns columns, NetworkDraft draft)
{
    // In a shorter list, a link too often equals the counts by chance.
    private const int FewestLinksUnderCounts = 10;

    private readonly NameIndex agents = new();
    private readonly Tally lonely = new();
    private readonly Tally unweighted = new();
    private readonly Tally overlong = new();
    private long links;
    private double weightSum;
    private long? totalsLine;
    private bool firstRowRecurs;

    public static Direction? DirectionOf(ReadOnlySpan<char> word) =>
        word.Equals("directed", StringComparison.OrdinalIgnoreCase) ? Direction.OneWay
        : word.Equals("undirected", StringComparison.OrdinalIgnoreCase) ? Direction.BothWays
        : word.Equals("mutual", StringComparison.OrdinalIgnoreCase) ? Direction.BothWays
        : null;

    /// <summary>Rows of a source and all its targets, as networkx writes them.</summary>
    public static AgentOrder ReadAdjacency(Table table, NetworkDraft draft)
    {
        draft.RequireNoWeightName();
        var agents = new NameIndex();
        using TableCursor row = table.Read(firstRow: 0);
        while (row.MoveNext())
        {
            int from = row.IsEmpty(0)
                ? throw row.Error("the row's first cell is empty. Name the source there.")
                : agents.Add(row.Name(0));
            foreach (int column in Enumerable.Range(1, row.Count - 1).Where(column => !row.IsEmpty(column)))
                draft.Add(from, agents.Add(row.Name(column)), 1);
        }
        (string[] names, int[] places) = agents.Ordered();
        return new(names, places);
    }

    public AgentOrder Read()
    {
        var notes = new CollectionNotes(table, draft);
        draft.Relations.MustChoose = columns.Relation is { } relation
            && RelationChoice.FirmKeys.Contains(columns.Header!.Keys[relation]);
        using (TableCursor row = columns.Header is { } header ? table.Read(header) : table.Read(columns.FirstRow))
        {
            while (row.MoveNext())
                ReadRow(row);
        }
        RequireUnambiguous();
        WarnOfOddRows();
        notes.Reconcile(agents, links);
        (string[] names, int[] places) = agents.Ordered();
        return new(names, places);
    }

    private void ReadRow(TableCursor row)
    {
        ReadOnlySpan<char> source = row.Name(columns.Source), target = row.Name(columns.Target);
        int known = agents.Count;
        if (source.IsEmpty || (target.IsEmpty && columns.Weight is { } filled && !row.IsEmpty(filled)))
        {
            throw row.Error(
                $"the link has no {(source.IsEmpty ? "source" : "target")}. Fill it in, or remove the row if it is not a link.");
        }
        int from = agents.Add(source);
        if (target.IsEmpty)
        {
            lonely.Note(row.Line);
            return;
        }
        int to = agents.Add(target);
        firstRowRecurs |= links++ > 0 && Math.Min(from, to) < 2;
        if (columns is { Header: null, Weight: { } third } && row[third] is ['{', ..])
        {
            ReadDictionary(row, third);
            draft.Attributes.AddLink(from, to, Direction.OneWay, row.Line);
            return;
        }
        double weight = WeightOf(row);
        bool totals = from >= known && links > 2 && NameText.SuggestsTotal(source)
            && (NameText.IsTotalOf(weight, weightSum) || NumberText.IsNumber(target));
        (totalsLine, weightSum) = (totals ? row.Line : null, weightSum + weight);
        if (columns.Relation is not { } relation || draft.Relations.Admits(row.Name(relation)))
            draft.Add(from, to, weight, DirectionOf(row));
    }

    private double WeightOf(TableCursor row)
    {
        if (columns.Weight is not { } column || !draft.KeepsWeights)
            return 1;
        if (columns.Header is null && draft.Options.Weight is null && !row.IsEmptyFrom(column + 1))
            overlong.Note(row.Line);
        if (!row.IsEmpty(column))
            return row.Number(column);
        unweighted.Note(row.Line);
        return 1;
    }

    private Direction DirectionOf(TableCursor row) => columns.Direction is not { } column || row.IsEmpty(column)
        ? Direction.OneWay
        : DirectionOf(row[column]) ?? throw row.Error($"the type is {Wording.Quote(row[column])}. Write Directed or Undirected.");

    // networkx ends each line with a Python dictionary, such as {'weight': 0.5}, which the delimiter has cut up.
    private void ReadDictionary(TableCursor row, int first)
    {
        string text = string.Join(
            table.Layout?.Delimiter ?? ' ', Enumerable.Range(first, row.Count - first).Select(column => row[column].ToString()));
        if (!text.EndsWith('}'))
            throw row.Error("the link's attributes do not end with }. Complete the line.");
        foreach (Match pair in DictionaryEntry().Matches(text))
            draft.Attributes.Set(pair.Groups["key"].Value, pair.Groups["value"].Value);
    }

    private void RequireUnambiguous()
    {
        OptionNames names = draft.Options.Names;
        if (totalsLine is { } line)
            throw table.Error(line, "the last row holds totals, not a link. Remove it.");
        if (links == 0 && lonely.Count == 0)
            throw table.Error("it has a header but no links. Export it again.");
        if (overlong.Count > 0 && overlong.Count < links)
        {
            throw table.Error(overlong.FirstLine, "this row has more than a source, a target and a weight, and others do not. " +
                $"Quote names that hold the delimiter, or give {names.Of("weight", "3")}, " +
                $"or {names.Of("format", "adjlist")} for lists of neighbors.");
        }
        if (columns.Header is null && draft.Options.Header is null && links > 1 && FirstRowIsDoubtful())
        {
            PreviewRow top = table.Preview[columns.FirstRow];
            throw table.Error(top.Line, $"the row {Wording.List(top.Cells.Where(cell => cell != ""))} could be a header or a " +
                $"link. Give {names.Of("header", "true")} or {names.Of("header", "false")}.");
        }
    }

    // Names that no other row has, without a weight or above numbered agents; or the counts of the agents and links.
    private bool FirstRowIsDoubtful()
    {
        PreviewRow top = table.Preview[columns.FirstRow];
        if (NumberText.TryParseId(top[columns.Source], out long nodes)
            && NumberText.TryParseId(top[columns.Target], out long edges))
        {
            bool areCounts = edges == links - 1 && Math.Abs(nodes - agents.Count) <= 2;
            return areCounts && top.Filled == 2 && edges >= FewestLinksUnderCounts;
        }
        bool aboveNumbers = agents.Count > 2 && agents.Names.Skip(2).All(name => NumberText.TryParseId(name, out _));
        return !firstRowRecurs && (aboveNumbers || !top.Cells.Any(cell => NumberText.IsNumber(cell) || cell.StartsWith('{')));
    }

    private void WarnOfOddRows()
    {
        if (lonely.Count > 0)
        {
            table.Warn(lonely.FirstLine, "a row with a single name was read as an agent, not a link " +
                $"({Wording.Count(lonely.Count, "row")} in all).");
        }
        if (unweighted.Count > 0 && (unweighted.Count < links || columns.Header is not null))
        {
            table.Warn(
                unweighted.FirstLine, $"a missing weight was read as 1 ({Wording.Count(unweighted.Count, "link")} in all).");
        }
        if (overlong.Count > 0)
        {
            table.Warn("column 3 was read as the weights and later ones were left out. " +
                $"{draft.Options.Names.Of("weight", "3")} confirms it.");
        }
        if (agents.Lookalikes() is { } alike)
            table.Warn(alike);
    }

    [GeneratedRegex(
        """[{,]\s*'(?<key>[^']{1,200})'\s*:\s*('(?<value>[^']{0,1000})'|(np\.\w{1,20}\()?(?<value>[^,})]{0,1000}))""")]
    private static partial Regex DictionaryEntry();

    private sealed class Tally
    {
        public long Count { get; private set; }

        public long FirstLine { get; private set; }

        public void Note(long line) => FirstLine = Count++ == 0 ? line : FirstLine;
    }
}
