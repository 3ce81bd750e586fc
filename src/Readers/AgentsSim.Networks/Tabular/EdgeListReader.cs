using System.Text.RegularExpressions;
using AgentsSim.Core;
using AgentsSim.Tables;

namespace AgentsSim.Networks;

/// <summary>A table with a row for each link, from its source to its target.</summary>
internal sealed partial class EdgeListReader(Table table, EdgeColumns columns, NetworkDraft draft)
{
    private readonly NameIndex agents = new();
    private readonly Tally lonely = new();
    private readonly Tally unweighted = new();
    private readonly Tally overlong = new();
    private double weightSum;
    private long? totalsLine;

    private EdgeListChecks Checks => field ??= new(table, columns, draft.Options, agents);

    public AgentOrder Read()
    {
        var notes = new CollectionNotes(table, columns.Counts, draft);
        if (columns.Direction is null && !notes.StateDirection)
            draft.MayBeUndirected = OneWayLinks.AreNeverReturned;
        draft.Relations.MustChoose = draft.Options.Columns["relation"] is not null
            || (columns.Relation is { } relation && RelationChoice.FirmKeys.Contains(columns.Header!.Keys[relation]));
        using (TableCursor row = columns.Header is { } header ? table.Read(header) : table.Read(columns.FirstRow))
        {
            while (row.MoveNext())
                ReadRow(row);
            if (row.IdWithBareExponent is { } id && agents.Ids() is null)
            {
                table.Warn($"among names that are text, {Wording.Quote(id)} was read as the number {NameText.Clean(id)}. " +
                    "If such names are codes, put a letter before each.");
            }
        }
        RequireUnambiguous();
        Checks.Conclude();
        WarnOfOddRows();
        notes.Reconcile(agents, Checks.Links);
        return AgentOrder.Of(agents);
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
        Checks.NoteLink(from, to);
        if (columns is { Header: null, Weight: { } third } && row[third] is ['{', ..])
        {
            ReadDictionary(row, third);
            draft.Attributes.AddLink(from, to, Direction.OneWay, row.Line);
            return;
        }
        double weight = WeightOf(row);
        bool totals = from >= known && Checks.Links > 2 && NameText.SuggestsTotal(source)
            && (NameText.IsTotalOf(weight, weightSum) || NumberText.IsNumber(target));
        (totalsLine, weightSum) = (totals ? row.Line : null, weightSum + weight);
        if (columns.Relation is not { } relation || draft.Relations.Admits(row.Name(relation)))
            draft.Add(from, to, weight, DirectionOf(row));
    }

    private double WeightOf(TableCursor row)
    {
        if (columns.Weight is not { } column || !draft.KeepsWeights)
            return 1;
        if (columns is { Header: null, WeightIsGuessed: true, Relation: null, Direction: null } && !row.IsEmptyFrom(column + 1))
            overlong.Note(row.Line);
        if (row.IsEmpty(column))
        {
            unweighted.Note(row.Line);
            return 1;
        }
        double weight = row.Number(column);
        Checks.NoteWeight(weight);
        return weight;
    }

    private Direction DirectionOf(TableCursor row) => columns.Direction is not { } column || row.IsEmpty(column)
        ? Direction.OneWay
        : DirectionWords.Of(row[column], columns.Header?.Keys[column] ?? "")
            ?? throw row.Error($"the type is {Wording.Quote(row[column])}. Write Directed or Undirected.");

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
        if (Checks.Links == 0 && lonely.Count == 0)
            throw table.Error("it has a header but no links. Export it again.");
        if (overlong.Count > 0 && overlong.Count < Checks.Links)
        {
            throw table.Error(overlong.FirstLine, "this row has more than a source, a target and a weight, and others do not. " +
                $"Quote names that hold the delimiter, or give {names.Of("weight", "3")}, " +
                $"or {names.Of("format", "adjlist")} for lists of neighbors.");
        }
    }

    private void WarnOfOddRows()
    {
        if (lonely.Count > 0)
        {
            bool startsAlone = columns.FirstRow == 0 && table.Preview[0].Cells is [var first] && NumberText.IsNumber(first);
            string ifCount = $" If it counts the agents, give {draft.Options.Names.Of("header", "true")}.";
            table.Warn(lonely.FirstLine, "a row with a single name was read as an agent, not a link " +
                $"({Wording.Count(lonely.Count, "row")} in all).{(startsAlone ? ifCount : "")}");
        }
        if (unweighted.Count > 0 && (unweighted.Count < Checks.Links || !columns.WeightIsGuessed))
        {
            string ifLists = $" If a row lists an agent and its neighbors, give {draft.Options.Names.Of("format", "adjlist")}.";
            table.Warn(unweighted.FirstLine,
                $"a missing weight was read as 1 ({Wording.Count(unweighted.Count, "link")} in all)." +
                (columns.EndsAreGuessed && columns.WeightIsGuessed ? ifLists : ""));
        }
        if (overlong.Count > 0)
        {
            table.Warn("column 3 was read as the weights and later ones were left out. " +
                $"{draft.Options.Names.Of("weight", "3")} confirms it, and {draft.Options.Names.Of("columns")} names others.");
        }
    }

    [GeneratedRegex(
        """[{,]\s*'(?<key>[^']{1,200})'\s*:\s*('(?<value>[^']{0,1000})'|(np\.\w{1,20}\()?(?<value>[^,})]{0,1000}))""")]
    private static partial Regex DictionaryEntry();
}
