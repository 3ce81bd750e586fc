using AgentsSim.Core;
using nietras.SeparatedValues;

namespace AgentsSim.Tables;

/// <summary>
/// CSV and its relatives. Sep finds the cells; quotes are checked here, because Sep lets a stray one swallow the
/// rows that follow.
/// </summary>
internal sealed class DelimitedRows : RowSource
{
    private readonly InputFile file;
    private readonly TextLayout layout;
    private readonly TextReader text;
    private SepReader? reader;
    private bool hasQuotes;
    private long lastLine;

    public DelimitedRows(TextFile source, TextLayout layout)
    {
        (file, this.layout, text) = (source.File, layout, source.OpenLines());
        for (; lastLine < layout.PreambleLines; lastLine++)
            text.ReadLine();
    }

    public override bool MoveNext()
    {
        while (Advance())
        {
            SepReader.Row row = reader!.Current;
            (Line, Count, hasQuotes) = (lastLine + 1, row.ColCount, row.Span.Contains('"'));
            // Sep's own line numbers are off for the first row of a file without a header.
            lastLine = Line + (hasQuotes ? row.Span.Count('\n') + row.Span.Count('\r') - row.Span.Count("\r\n") : 0);
            bool comment = row.Span is ['#' or '%' or '`', ..] && TextLayout.IsComment(row.Span, layout.Delimiter);
            if (hasQuotes && (!comment || lastLine > Line))
                RequireSoundQuotes(row);
            StartsQuoted = row.Span is ['"', ..];
            if (!comment)
                return true;
        }
        return false;
    }

    public override void Dispose()
    {
        reader?.Dispose();
        text.Dispose();
    }

    protected override ReadOnlySpan<char> Cell(int column)
    {
        ReadOnlySpan<char> cell = NameText.Trim(reader!.Current[column].Span);
        if (!hasQuotes || cell is not ['"', .. var inner, '"'])
            return cell;
        return NameText.Trim(inner.Contains('"') ? inner.ToString().Replace("\"\"", "\"", StringComparison.Ordinal) : inner);
    }

    private bool Advance()
    {
        try
        {
            reader ??= Sep.New(layout.Delimiter)
                .Reader(options => options with { HasHeader = false, DisableColCountCheck = true })
                .From(text);
            return reader.MoveNext();
        }
        catch (NotSupportedException)
        {
            throw file.Error(lastLine + 1, "a quote is never closed, or the row is too long. Close the quote, or remove it.");
        }
    }

    private void RequireSoundQuotes(SepReader.Row row)
    {
        for (int column = 0; column < Count; column++)
        {
            ReadOnlySpan<char> cell = NameText.Trim(row[column].Span);
            bool quoted = cell is ['"', .. var inner, '"'] && inner.Count('"') == 2 * inner.Count("\"\"");
            if (!quoted && (cell.ContainsAny(layout.Delimiter, '\r', '\n') || cell.Count('"') % 2 == 1))
            {
                throw file.Error(Line, $"a quote is not closed in {Wording.Quote(cell)}. " +
                    "Put the whole cell in quotes, and double each quote inside it.");
            }
        }
    }
}
