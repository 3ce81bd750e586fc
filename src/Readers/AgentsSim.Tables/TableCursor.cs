using System.Buffers;
using AgentsSim.Common;
using AgentsSim.Core;

namespace AgentsSim.Tables;

/// <summary>Walks down a table's rows of data.</summary>
public sealed class TableCursor : IDisposable
{
    private static readonly SearchValues<char> BareExponent = SearchValues.Create("0123456789eE");

    private readonly Table table;
    private readonly Header? header;
    private readonly CellNumbers numbers;
    private readonly RowSource rows;
    private readonly long lastLineAbove;
    private readonly int namedColumn;

    public TableCursor(Table table, int firstRow, Header? header)
    {
        (this.table, this.header) = (table, header);
        lastLineAbove = firstRow == 0 ? -1 : table.Preview[firstRow - 1].Line;
        namedColumn = header is null ? -1 : Array.FindIndex(header.Names, name => name.Any(char.IsLetter));
        numbers = new(table, lastLineAbove);
        rows = table.OpenRows();
    }

    public long Line => rows.Line;

    /// <summary>The number of cells, empty ones included.</summary>
    public int Count => rows.Count;

    /// <summary>How many rows of bare delimiters, or repeats of the header, the last move passed over.</summary>
    public int RowsPassed { get; private set; }

    /// <summary>The first name such as 12e3 that was read as a number. It may as well be a hexadecimal code.</summary>
    public string? IdWithBareExponent { get; private set; }

    public ReadOnlySpan<char> this[int column] => rows[column];

    public bool MoveNext()
    {
        RowsPassed = 0;
        while (rows.MoveNext())
        {
            if (rows.Line <= lastLineAbove)
                continue;
            if (rows.IsEmptyFrom(0) || RepeatsHeader())
            {
                RowsPassed += rows.Count > 1 ? 1 : 0;
                continue;
            }
            if (header is not null && !rows.IsEmptyFrom(header.Names.Length))
            {
                string comma = table.Layout?.Delimiter == ','
                    ? "If a comma is a decimal mark, quote the number or, in a single column, give " +
                        $"{table.Options.Names.Of("decimal", "comma")}."
                    : "Quote any cell that holds the delimiter.";
                throw Error(
                    $"the row has {rows.Count} cells, but the header names {header.Names.Length}. Name every column. {comma}");
            }
            return true;
        }
        if (rows.DoubtfulComment is { } line)
            table.Warn(line, "lines that start with # were skipped as comments. If it starts a name, put the name in quotes.");
        return false;
    }

    public bool IsEmptyFrom(int column) => rows.IsEmptyFrom(column);

    public ReadOnlySpan<char> Name(int column)
    {
        ReadOnlySpan<char> cell = rows[column];
        if (UnknownValue.Is(cell))
            throw Error(UnknownValue.Problem(cell, ColumnName(column)));
        int mark = IdText.DoubtfulMark(cell);
        if (mark >= 0)
            return cell[mark] == (numbers.MarkOfNames == DecimalMark.Comma ? ',' : '.') ? cell[..mark] : cell;
        ReadOnlySpan<char> name = NameText.FromCell(cell);
        if (name != cell && !cell.ContainsAnyExcept(BareExponent))
            IdWithBareExponent ??= cell.ToString();
        return name;
    }

    public bool IsEmpty(int column) => rows.Stored(column) is null && rows[column].IsEmpty;

    /// <summary>The finite number in a cell; anything else is refused.</summary>
    public double Number(int column) => TryNumber(column, out double value) ? value : throw NotANumber(column);

    /// <summary>As <see cref="Number"/>, but NaN for a cell that is empty or says NA.</summary>
    public double NumberOrNaN(int column) =>
        TryNumber(column, out double value) ? value : NumberText.IsMissing(rows[column]) ? double.NaN : throw NotANumber(column);

    public InputException Error(string message) => table.Error(Line, message);

    public void Dispose() => rows.Dispose();

    private bool TryNumber(int column, out double value)
    {
        if (rows.Stored(column) is not { } stored)
            return numbers.TryRead(rows[column], Line, out value);
        value = stored;
        return double.IsFinite(stored);
    }

    private string ColumnName(int column) =>
        header?.Names.ElementAtOrDefault(column) is [_, ..] named ? Wording.Quote(named) : $"{column + 1}";

    private InputException NotANumber(int column)
    {
        string name = ColumnName(column);
        if (rows[column] is UnknownValue.UnsavedFormula)
            return Error(UnknownValue.Problem(rows[column], name));
        return Error(rows[column].IsEmpty
            ? $"column {name} is empty. Fill in a number."
            : $"{Wording.Quote(rows[column])} in column {name} is not a finite number. " +
                "Write a plain number, or remove the row if it is not data.");
    }

    private bool RepeatsHeader()
    {
        if (namedColumn < 0 || !rows.MayRepeatHeader || rows.Stored(namedColumn) is not null
            || !rows[namedColumn].SequenceEqual(header!.Names[namedColumn]))
            return false;
        return Enumerable.Range(0, header.Names.Length).All(column => rows[column].SequenceEqual(header.Names[column]));
    }
}
