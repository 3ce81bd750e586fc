namespace AgentsSim.Analysis.Privacy.Audits;

/// <summary>A row of numbers from a log that a regulator of totals wrote. Whatever it cannot have written is refused.</summary>
internal sealed class OwnRow(string path, long line, string[] cells)
{
    /// <summary>The rows below the header. A last row that a crash cut short is left out.</summary>
    public static IEnumerable<OwnRow> ReadAll(string path, int width, CancellationToken cancel)
    {
        using var file = new StreamReader(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
        string[] lines = file.ReadToEnd().Split('\n');
        for (int line = LinesOfHeader(lines) + 1; line < lines.Length; line++)
        {
            cancel.ThrowIfCancellationRequested();
            string[] cells = lines[line - 1].TrimEnd('\r').Split(',');
            var row = new OwnRow(path, line, cells);
            yield return cells.Length == width ? row : throw row.Damaged();
        }
    }

    public long Count(int column) =>
        long.TryParse(cells[column], NumberStyles.None, CultureInfo.InvariantCulture, out long count) ? count : throw Damaged();

    /// <summary>NaN for an empty cell.</summary>
    public double Number(int column)
    {
        if (cells[column] == "")
            return double.NaN;
        return double.TryParse(cells[column], CultureInfo.InvariantCulture, out double number) ? number : throw Damaged();
    }

    public UInt128 Word(int column) => cells[column] is ['0', 'x', .. string digits]
        && UInt128.TryParse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out UInt128 word)
            ? word
            : throw Damaged();

    // A line break in a cap's name stands within quotes.
    private static int LinesOfHeader(string[] lines)
    {
        int taken = 0;
        int quotes = 0;
        do
        {
            quotes += lines[taken].AsSpan().Count('"');
            taken++;
        }
        while (quotes % 2 == 1 && taken < lines.Length);
        return taken;
    }

    private InputException Damaged() =>
        new($"{path}, line {line}: the row is not as the run wrote it. Restore the file, or run again.");
}
