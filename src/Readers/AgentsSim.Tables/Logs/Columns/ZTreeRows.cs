namespace AgentsSim.Tables;

/// <summary>
/// One table of the file that z-Tree writes. Each line there starts with the session, the treatment's number and the
/// table's name. Tables take turns period by period, and each time bring their header, which may have changed.
/// </summary>
internal sealed class ZTreeRows(RowSource rows, string tableName, List<string> variables) : RowSource
{
    public const string Session = "z-Tree.session", Treatment = "z-Tree.treatment";

    private const int NameColumn = 2, FirstVariable = 3;

    // Subjects, globals and contracts, and some of the experimenter's own.
    private const int MostTables = 20;

    private int[]? sources;
    private bool atHeader;

    /// <summary>The tables of a z-Tree file, that of the subjects first. Any other table stands for itself.</summary>
    public static IEnumerable<Table> TablesOf(Table file)
    {
        if (file.Preview is not [{ Cells: [_, var treatment, "globals" or "subjects", "Period", ..] }, ..]
            || !NumberText.TryParseId(treatment, out _))
        {
            return [file];
        }
        return VariablesOf(file).OrderBy(table => table.Key != "subjects").Take(MostTables)
            .Select(table => file.Through(rows => new ZTreeRows(rows, table.Key, [Session, Treatment, .. table.Value])));
    }

    public override bool MoveNext()
    {
        while (rows.MoveNext())
        {
            if (!rows[NameColumn].SequenceEqual(tableName))
                continue;
            (Line, Count, atHeader) = (rows.Line, variables.Count, sources is null);
            if (!IsHeader(rows))
            {
                if (atHeader)
                    continue;
                return true;
            }
            Dictionary<string, int> places = new() { [Session] = 0, [Treatment] = 1 };
            for (int column = FirstVariable; column < rows.Count; column++)
                places.TryAdd(rows[column].ToString(), column);
            sources = [.. variables.Select(name => places.GetValueOrDefault(name, -1))];
            if (atHeader)
                return true;
        }
        return false;
    }

    public override double? Stored(int column) =>
        !atHeader && column < Count && sources![column] >= 0 ? rows.Stored(sources[column]) : null;

    public override void Dispose() => rows.Dispose();

    // z-Tree writes a dash for a variable that was never set.
    protected override ReadOnlySpan<char> Cell(int column) =>
        atHeader ? variables[column] : rows[sources![column]] is not "-" and var cell ? cell : "";

    private static bool IsHeader(RowSource rows) => rows[FirstVariable] is [var first, ..] && char.IsLetter(first);

    private static Dictionary<string, List<string>> VariablesOf(Table file)
    {
        Dictionary<string, List<string>> tables = [];
        HashSet<(string Table, string Variable)> seen = [];
        using RowSource rows = file.OpenRows();
        while (rows.MoveNext())
        {
            if (!IsHeader(rows))
                continue;
            string[] cells = PreviewRow.Of(rows).Cells;
            string table = cells[NameColumn];
            tables.TryAdd(table, []);
            tables[table].AddRange(cells[FirstVariable..].Where(name => name != "" && seen.Add((table, name))));
        }
        return tables;
    }
}
