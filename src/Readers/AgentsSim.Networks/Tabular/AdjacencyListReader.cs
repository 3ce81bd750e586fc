using AgentsSim.Core;
using AgentsSim.Tables;

namespace AgentsSim.Networks;

/// <summary>Rows of a source and all its targets, as networkx and Gephi write them and surveys collect them.</summary>
internal sealed class AdjacencyListReader(Table table, NetworkDraft draft)
{
    private readonly NameIndex agents = new();
    private readonly HashSet<int> sources = [];
    private readonly Tally repeated = new();
    private readonly Tally padding = new();

    private OptionNames Names => draft.Options.Names;

    /// <summary>Only ids, a different one at the start of each row, and none twice in a row: unlike a matrix.</summary>
    public static bool Resembles(Table table, TableShape shape)
    {
        List<string[]> rows = shape.Body.ConvertAll(row => Array.FindAll(row.Cells, cell => !IsPadding(cell)));
        if (rows.Count < 3 || !rows.All(row => row.Length > 0 && row.Distinct().Count() == row.Length)
            || !rows.All(row => row.All(cell => NumberText.TryParseId(NameText.FromCell(cell), out _))))
            return false;
        HashSet<string> firsts = [.. rows.Select(row => row[0])];
        string[] others = [.. rows.SelectMany(row => row.Skip(1))];
        return firsts.Count == rows.Count && (!table.PreviewIsWhole || 2 * others.Count(firsts.Contains) > others.Length);
    }

    public AgentOrder Read()
    {
        draft.RequireNoWeightName();
        draft.MayBeUndirected = OneWayLinks.AreNeverReturned;
        int firstRow = HasHeader() ? Titles() + 1 : 0;
        List<PreviewRow> body = [.. table.Preview.Skip(firstRow)];
        BrokenNames.Refuse(table, body, cells: int.MaxValue);
        // NA fills up the short rows of a table, but it is also Namibia.
        bool isPadded = body.All(row => row.Width == body[0].Width && !IsPadding(row[0])
            && row.Cells.SkipWhile(cell => cell == "" || !IsPadding(cell)).All(cell => IsPadding(cell)));
        using (TableCursor row = table.Read(firstRow))
        {
            while (row.MoveNext())
                ReadRow(row, isPadded);
        }
        CheckSplitNames();
        WarnOfOddRows();
        return AgentOrder.Of(agents);
    }

    private static bool IsPadding(ReadOnlySpan<char> cell) => cell is "." || NumberText.IsMissing(cell);

    // A header has several names, so a lone text above it is a title.
    private int Titles() => table.Preview.Any(row => row.Filled > 1)
        ? table.Preview.TakeWhile(row => row.Filled == 1 && !NumberText.IsNumber(row.Cells[^1])).Count()
        : 0;

    private bool HasHeader()
    {
        if (draft.Options.Header is { } stated)
            return stated;
        PreviewRow top = table.Preview[0];
        string[] below = [.. table.Preview.Skip(1).SelectMany(row => row.Cells).Where(cell => !IsPadding(cell))];
        if (below.Length == 0 || top.Cells.Intersect(below).Any())
            return false;
        string doubt = $"the row {Wording.List(top.Cells)} could be a header, since no other row has its names. " +
            $"Give {Names.Of("header", "true")} or {Names.Of("header", "false")}.";
        if (below.All(cell => NumberText.IsNumber(cell)) && !top.Cells.Any(cell => NumberText.IsNumber(cell)))
            throw table.Error(top.Line, doubt);
        // A lone number may count the agents. In a long file, a lone name or a row of numbers may well come again later.
        if (top.Filled > 1 ? table.PreviewIsWhole || !NumberText.IsNumber(top[0]) : top[0] == $"{table.Preview.Count - 1}")
            table.Warn(top.Line, doubt);
        return false;
    }

    private void ReadRow(TableCursor row, bool isPadded)
    {
        int from = row.IsEmpty(0)
            ? throw row.Error("the row's first cell is empty. Name the source there.")
            : agents.Add(row.Name(0));
        if (!sources.Add(from))
            repeated.Note(row.Line);
        for (int column = 1; column < row.Count; column++)
        {
            if (row.IsEmpty(column))
                continue;
            if (isPadded && IsPadding(row[column]))
                padding.Note(row.Line);
            else
                draft.Add(from, agents.Add(row.Name(column)), 1);
        }
    }

    // The second word of a name starts no row. networkx, which dates its files in GMT, gives every node a row.
    private void CheckSplitNames()
    {
        if (table.Layout is not { Delimiter: ' ' } layout)
            return;
        string[] rowless = [.. agents.Names.Where((name, agent) => !sources.Contains(agent) && !NumberText.IsNumber(name))];
        string doubt = $"no row starts with {Wording.List(rowless)}. If names hold spaces, separate the columns with commas.";
        if (rowless.Length > 0 && layout.Comments.Any(comment => comment.StartsWith("GMT ", StringComparison.Ordinal)))
            throw table.Error(doubt);
        if (3 * rowless.Length > agents.Count)
            table.Warn(doubt);
    }

    private void WarnOfOddRows()
    {
        if (padding.Count > 0)
            table.Warn(padding.FirstLine, $"NA or the like was read as no link ({Wording.Count(padding.Count, "cell")}).");
        if (repeated.Count > 0)
        {
            table.Warn(repeated.FirstLine, "the row starts with the same name as an earlier one. " +
                "Check that each row starts with its source, and that no name is split at a space.");
        }
        static bool IsCode(string name) =>
            name is "0" or "99" or "999" or ['-', ..] || IsPadding(name) || (name.Contains('.') && NumberText.IsNumber(name));
        if (agents.Names.Where((name, agent) => !sources.Contains(agent) && IsCode(name)).FirstOrDefault() is { } code)
        {
            table.Warn($"{Wording.Quote(code)} has no row of its own, but was read as an agent. " +
                "If it is a weight or stands for no answer, remove it.");
        }
        string[] texts = [.. agents.Names.Where(name => !NumberText.TryParseId(name, out _))];
        if (texts.Length > 0 && 2 * texts.Length <= agents.Count)
            table.Warn($"among agents that are numbered, {Wording.List(texts)} became agents too. Remove what is not data.");
    }
}
