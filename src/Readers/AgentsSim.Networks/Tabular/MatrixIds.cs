using System.Text.RegularExpressions;
using AgentsSim.Tables;

namespace AgentsSim.Networks;

/// <summary>Finds the labels of a matrix where they are numbers, and so look like its entries.</summary>
internal static partial class MatrixIds
{
    private const int FewestIds = 3;

    public static bool IsCode(string cell) => cell != "" && cell.All(char.IsAsciiDigit);

    public static bool HasLeadingZero(string code) => code is ['0', _, ..];

    /// <summary>For a matrix that was read without row labels: its layout with them, if a column holds ids.</summary>
    public static MatrixLayout? Labelled(Table table, MatrixLayout layout, int rows, int columns, bool headerIsSettled)
    {
        List<PreviewRow> body = [.. table.Preview.Skip(layout.FirstRow)];
        // In capitals, ID may also be Indonesia or Idaho.
        if (layout.Header?.Find("id") is { } named && (columns == rows + 1 || layout.Header.Names[named] != "ID"))
            return layout with { LabelColumn = named };
        int left = layout.Left;
        string[] ids = [.. body.Select(row => NameText.FromCell(row[left]).ToString())];
        if (rows < FewestIds || ids.Distinct().Count() < ids.Length || !ids.All(IsCode))
            return null;
        // Ids along the top and down the side make a larger square, and so does a table of distances along a line.
        if (columns == rows && rows > FewestIds && layout.Header is null && !headerIsSettled
            && ids.Index().Skip(1).All(id => NameText.FromCell(body[0][left + id.Index]).SequenceEqual(id.Item))
            && (NameMatch.AreCounting(ids[1..]) || ids.Any(HasLeadingZero)))
        {
            OptionNames names = table.Options.Names;
            table.Warn(body[0].Line,
                "the first row and column were read as weights, but they count the agents or are codes. " +
                $"If they are labels, give {names.Of("header", "true")}; if not, {names.Of("header", "false")}.");
        }
        if (columns != rows + 1 || !body.Index().All(row => MatrixLayout.IsZero(row.Item[left + 1 + row.Index])))
            return null;
        if (layout.Header is null)
            table.Warn(body[0].Line, "the first column is one too many for a square, so it was read as the agents' ids.");
        return layout with { LabelColumn = left, Left = left + 1 };
    }

    /// <summary>
    /// Programs make up labels for columns: V1, V2 and so on, or the row's label after a prefix, as in X101 and w_101.
    /// Gives the row of each such column.
    /// </summary>
    public static int[]? PlacesOfMadeUp(List<string> columnLabels, List<string> rowLabels)
    {
        int[] inOrder = [.. Enumerable.Range(0, rowLabels.Count)];
        if (NameMatch.AreCounting(columnLabels.Select(label => UsualPrefix().Replace(label, "")))
            || columnLabels.SequenceEqual(rowLabels.Select(label => "X" + label)))
            return inOrder;
        string prefix = AnyPrefix().Match(columnLabels[0]).Value;
        if (!rowLabels.All(label => NumberText.TryParseId(label, out _))
            || !columnLabels.All(label => label.StartsWith(prefix, StringComparison.Ordinal)))
            return null;
        List<string> bare = columnLabels.ConvertAll(label => label[prefix.Length..]);
        // Where the numbers are also the ids in another order, they may count the columns or name them.
        return bare.SequenceEqual(rowLabels) ? inOrder
            : NameMatch.Of(bare, rowLabels) is { IsComplete: true } match ? (NameMatch.AreCounting(bare) ? null : match.Places)
            : NameMatch.AreCounting(bare) ? inOrder
            : null;
    }

    [GeneratedRegex("^(V|X|Var|Column) ?")]
    private static partial Regex UsualPrefix();

    [GeneratedRegex("^[^0-9]*")]
    private static partial Regex AnyPrefix();
}
