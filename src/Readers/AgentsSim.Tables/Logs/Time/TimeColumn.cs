using AgentsSim.Core;

namespace AgentsSim.Tables;

/// <summary>How plainly a column is the one that tells the round, from most to least.</summary>
internal enum TimeClaim
{
    /// <summary>The user or its name says so.</summary>
    Stated,

    /// <summary>It has the name of a unit of time, or holds dates.</summary>
    Likely,

    /// <summary>Its name has such a word in it.</summary>
    Possible,

    /// <summary>The nameless index of pandas or R, which may only count the rows.</summary>
    Index,

    /// <summary>Its numbers go up or down in steps, but it might as well count something else. It is only pointed out.</summary>
    Faint,
}

/// <summary>A column that may tell the time; or several that do so together, such as a year and a month.</summary>
internal sealed class TimeColumn
{
    private readonly int[] columns;
    private readonly string[] keys;

    public TimeColumn(Header header, int[] columns, TimeClaim claim, LogNotes notes)
    {
        (this.columns, Claim) = (columns, claim);
        keys = Array.ConvertAll(columns, column => header.Keys[column]);
        Name = string.Join('+', columns.Select(column => header.Names[column] is [_, ..] name ? name : $"{column + 1}"));
        Axis = new($"column {Wording.Quote(Name)}", keys is [var key] && LogColumns.IsUsualFor(LogRole.Round, key), notes);
        Sample = [.. header.Body.Where(row => !NumberText.IsMissing(row[columns[0]])).Select(row => Text(column => row[column]))];
    }

    /// <summary>As <c>--columns</c> would take it.</summary>
    public string Name { get; }

    public TimeClaim Claim { get; }

    public IReadOnlyList<int> Columns => columns;

    public TimeAxis Axis { get; }

    /// <summary>The times in the first rows.</summary>
    public string[] Sample { get; }

    public bool IsReadable => Claim != TimeClaim.Faint && 2 * Sample.Count(TimeAxis.CanRead) > Sample.Length;

    /// <summary>Null if a cell that should tell the time is empty.</summary>
    public Stamp? StampOf(TableCursor row, int? stretch)
    {
        if (stretch is not { } known)
            return null;
        if (columns is [int only])
            return row[only] is var cell && IsMissing(cell) ? null : new(known, Axis.Add(cell, row.Line, row, only));
        return Joined(row, known);
    }

    // NaT is what pandas writes for no date.
    private static bool IsMissing(ReadOnlySpan<char> cell) => NumberText.IsMissing(cell) || cell is "NaT";

    private Stamp? Joined(TableCursor row, int stretch) => columns.Any(column => IsMissing(row[column]))
        ? null
        : new(stretch, Axis.Add(Text(column => row[column].ToString()), row.Line));

    // A bare 3 beside the year is a month, unless its column says that it is a quarter or a week.
    private string Text(Func<int, string> cell) => string.Join(' ', columns.Select((column, part) =>
    {
        string text = NameText.FromCell(cell(column)).ToString();
        return part > 0 && keys[part] is "quarter" or "week" && text.All(char.IsAsciiDigit)
            ? char.ToUpperInvariant(keys[part][0]) + text
            : text;
    }));
}
