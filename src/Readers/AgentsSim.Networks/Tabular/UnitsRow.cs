using System.Text.RegularExpressions;
using AgentsSim.Core;
using AgentsSim.Tables;

namespace AgentsSim.Networks;

/// <summary>
/// A row of units, types or remarks below the header of an edge list. Other tables have it refused where a number must
/// stand, but any text can be the end of a link.
/// </summary>
internal static partial class UnitsRow
{
    private const int MostRows = 3;

    public static void Refuse(Table table, Header header, int source, int target)
    {
        List<PreviewRow> body = [.. header.Body];
        if (body.Count < 2 || HasNumber(body[0]) || body[0].Filled < 2)
            return;
        PreviewRow first = body[0];
        string[] ends = [first[source], first[target]];
        List<PreviewRow> data = body.Take(MostRows + 1).Any(HasNumber) ? [.. body.SkipWhile(row => !HasNumber(row))] : body[1..];
        if (data.Exists(row => ends.Contains(row[source]) || ends.Contains(row[target])))
            return;

        bool IsTextAboveNumbers(int column) =>
            !NumberText.IsMissing(first[column]) && !UnknownValue.Is(first[column])
            && data.Exists(row => NumberText.IsNumber(row[column]))
            && data.TrueForAll(row => MatrixLayout.IsEntry(row[column]));
        if (Enumerable.Range(0, first.Cells.Length).Any(IsTextAboveNumbers) || ends.All(TypeOrRule().IsMatch))
        {
            throw table.Error(first.Line, $"the row {Wording.List(first.Cells)} looks like units or types, and not like the " +
                $"links below it, such as {Wording.List(data[0].Cells)}. Remove it or, if it is a link, move it to the end.");
        }
    }

    private static bool HasNumber(PreviewRow row) => row.Cells.Any(cell => NumberText.IsNumber(cell));

    // The name of a type, anything in brackets as in <chr> or [id], or the line that a database draws below its header.
    [GeneratedRegex(
        @"^(u?int(eger)?[0-9]*|str(ing)?|text|chr|character|varchar|object|category|factor|name|id|<.*>|\[.*\]|[-=:+]+)$",
        RegexOptions.IgnoreCase)]
    private static partial Regex TypeOrRule();
}
