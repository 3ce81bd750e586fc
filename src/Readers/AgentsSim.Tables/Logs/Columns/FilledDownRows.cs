using AgentsSim.Core;

namespace AgentsSim.Tables;

/// <summary>Repeats a label that is written only in the first row of its block, as merged cells are once saved as text.</summary>
internal sealed class FilledDownRows(RowSource rows, int[] columns) : RowSource
{
    private readonly string[] above = Array.ConvertAll(columns, _ => "");
    private bool isBlank;

    /// <summary>Fills those of the columns that are mostly empty. A label that is missing now and then stays missing.</summary>
    public static Table Of(Table table, Header header, int[] labels)
    {
        PreviewRow[] body = [.. header.Body];
        bool IsSparse(int column) => body[0][column] != "" && 2 * body.Count(row => row[column] == "") >= body.Length;
        int[] sparse = body.Length > 2 ? Array.FindAll(labels, IsSparse) : [];
        if (sparse.Length == 0)
            return table;
        table.Warn($"an empty cell in {Wording.List(sparse.Select(column => header.Names[column]))} was read as the one above.");
        return table.Through(rows => new FilledDownRows(rows, sparse));
    }

    public override bool MoveNext()
    {
        if (!rows.MoveNext())
            return false;
        (Line, Count, isBlank) = (rows.Line, rows.Count, rows.IsEmptyFrom(0));
        for (int i = 0; i < columns.Length; i++)
        {
            if (!rows[columns[i]].IsEmpty)
                above[i] = rows[columns[i]].ToString();
        }
        return true;
    }

    public override double? Stored(int column) => rows.Stored(column);

    public override void Dispose() => rows.Dispose();

    protected override ReadOnlySpan<char> Cell(int column) =>
        !isBlank && Array.IndexOf(columns, column) is >= 0 and var i ? above[i] : rows[column];
}
