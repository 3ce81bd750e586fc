using System.Globalization;
using AgentsSim.Common;
using AgentsSim.Core;

namespace AgentsSim.Tables;

/// <summary>
/// Reads the numbers of one table under one decimal mark. The first number that allows only one mark, such as 0,5 or
/// 1,234.5, settles it; one that allows both, such as 1.234, never does.
/// </summary>
internal sealed class CellNumbers(Table table, long lastLineAbove)
{
    private DecimalMark? mark = ChosenMark(table.Options);
    private string reason = $"{table.Options.Names.Of("decimal")} says so";
    private bool groupingAnnounced = table.Options.Decimal is not null;
    private DecimalMark? markOfNames;

    /// <summary>The mark under which an id such as 1.000 is read. It stays the same from the first such id on.</summary>
    public DecimalMark MarkOfNames => markOfNames ??=
        mark ?? (table.Layout is { Delimiter: not ',' } ? ShownAnywhere() : null) ?? DecimalMark.Point;

    public static DecimalMark? ChosenMark(TableOptions options) => options.Decimal?.ToLowerInvariant() switch
    {
        null => null,
        "point" or "dot" or "." => DecimalMark.Point,
        "comma" or "," => DecimalMark.Comma,
        _ => throw new InputException(
            $"{options.Names.Of("decimal", options.Decimal)} is not a decimal mark. Give point or comma."),
    };

    public bool TryRead(ReadOnlySpan<char> text, long line, out double value)
    {
        if (mark == DecimalMark.Point && NumberText.TryParsePlain(text, out value))
            return true;
        if (!text.ContainsAny(".,\uff0e\uff0c"))
            return NumberText.TryParse(text, DecimalMark.Point, out value);
        if (mark is null && NumberText.IsNumber(text))
            mark = ShownBy(text, line) ?? ShownAnywhere() ?? Customary(text, line);

        if (!NumberText.TryParse(text, mark ?? DecimalMark.Point, out value))
        {
            return !NumberText.IsNumber(text) ? false : throw table.Error(line,
                $"{Wording.Quote(text)} does not fit the decimal {MarkName} ({reason}). Use one decimal mark throughout.");
        }
        if (!groupingAnnounced && !text.Contains(mark == DecimalMark.Point ? '.' : ',') && NumberText.MarkShownBy(text) is null)
        {
            groupingAnnounced = true;
            table.Warn(line, $"{Wording.Quote(text)} was read as {value.ToString(CultureInfo.InvariantCulture)}, since the " +
                $"decimal mark is a {MarkName} ({reason}). {table.Options.Names.Of("decimal", MarkName)} confirms it.");
        }
        return true;
    }

    private string MarkName => mark == DecimalMark.Comma ? "comma" : "point";

    private DecimalMark? ShownBy(ReadOnlySpan<char> text, long line)
    {
        DecimalMark? shown = text.ContainsAny('.', ',') ? NumberText.MarkShownBy(text) : null;
        if (shown is not null)
            reason = $"as in {Wording.Quote(text)} on {(table.Layout is null ? "row" : "line")} {line}";
        return shown;
    }

    private DecimalMark? ShownAnywhere()
    {
        using RowSource rows = table.OpenRows();
        while (rows.MoveNext())
        {
            for (int column = 0; column < rows.Count && rows.Line > lastLineAbove; column++)
            {
                if (rows.Glimpse(column).ContainsAny('.', ',') && rows.Stored(column) is null
                    && ShownBy(rows[column], rows.Line) is { } shown)
                    return shown;
            }
        }
        return null;
    }

    // Files split by commas or spaces come from programs and locales with a decimal point. Semicolons hint at the opposite.
    private DecimalMark Customary(ReadOnlySpan<char> text, long line)
    {
        OptionNames names = table.Options.Names;
        if (text.Contains(',') || table.Layout?.Delimiter == ';')
        {
            throw table.Error(line, $"the mark in {Wording.Quote(text)} may be a decimal mark or may group thousands, and no " +
                $"other number tells which. Give {names.Of("decimal", "point")} or {names.Of("decimal", "comma")}.");
        }
        if (table.Layout?.Delimiter is not (',' or ' '))
        {
            table.Warn(line, $"the point in {Wording.Quote(text)} was read as a decimal point. " +
                $"If it groups thousands, give {names.Of("decimal", "comma")}.");
        }
        reason = $"as in {Wording.Quote(text)}";
        return DecimalMark.Point;
    }
}
