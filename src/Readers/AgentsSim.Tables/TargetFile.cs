using System.Text.Json;
using AgentsSim.Core;
using AgentsSim.Tables.Matrices;

namespace AgentsSim.Tables;

/// <summary>Reads a target, or another number, for each agent: by name where the file has names, else by position.</summary>
public sealed class TargetFile
{
    private readonly InputFile file;
    private readonly IReadOnlyList<string> names;
    private readonly AgentQuantity quantity;
    private readonly Action<string> warn;

    private TargetFile(InputFile file, IReadOnlyList<string> names, AgentQuantity quantity, Action<string> warn) =>
        (this.file, this.names, this.quantity, this.warn) = (file, names, quantity, warn);

    /// <summary>The headers of a column of agents' names, the likeliest first.</summary>
    public static string[] NameKeys { get; } =
    [
        "name", "agent", "agentname", "firm", "firmname", "label", "player", "node", "company", "bank", "country",
        "id", "agentid", "firmid", "nodeid",
    ];

    public static double[] Read(
        string path, IReadOnlyList<string> names, TableOptions options, Action<string> warn, AgentQuantity? quantity = null)
    {
        var file = InputFile.Open(path);
        var reader = new TargetFile(file, names, quantity ?? AgentQuantity.Target, warn);
        return file.HoldsMatrices ? reader.ReadVector()
            : file.Extension == ".json" ? reader.ReadJson(options)
            : reader.ReadTable(options);
    }

    private double[] ReadTable(TableOptions options)
    {
        Table table = TableFile.Open(
            file, options, warn, each => each.FindHeader(header => header.Has(quantity.Keys[0], "target")) is null ? 0 : 1);
        if (table is { PreviewIsWhole: true, Preview: [.., var top, var last] } && last.Filled > 1
            && NameMatch.Of(names, [.. top.Cells.Select(WithoutPrefix)]).Missing.Count == 0)
        {
            return ReadRow(table, labels: top);
        }
        if (table.FindHeader(NamesTargets) is { } header)
        {
            int values = header.Find(quantity.Keys)!.Value;
            if (quantity.Borrows(header.Keys[values]))
                table.Warn($"no column is named {quantity.Keys[0]}, so {Wording.Quote(header.Names[values])} was read.");
            int? nameColumn = NameColumn(header, values);
            header.RequireAligned([values, nameColumn ?? values], byNumber: null);
            return ReadColumn(table, table.Read(header), nameColumn, values);
        }
        return ReadUnnamedColumns(table);
    }

    private bool NamesTargets(Header header) =>
        header.Find(quantity.Keys) is { } column && !header.Names.Any(name => NumberText.IsNumber(name))
        && (header.Names.Count(name => name != "") > 1
            || header.Body.Take(1).Any(row => row.Filled == 1 || NumberText.IsNumber(row[column])));

    private double[] ReadUnnamedColumns(Table table)
    {
        // pandas heads an unnamed series with an empty cell and a 0.
        int first = table.Preview.TakeWhile(row => !NumberText.IsNumber(row.Cells[^1]) || row.Cells is ["", "0"]).Count();
        List<PreviewRow> body = [.. table.Preview.Skip(first)];
        if (body.Count == 1 && body[0].Filled > 1 && names.Count > 1)
            return ReadRow(table, first > 0 && table.Preview[first - 1].Filled > 1 ? table.Preview[first - 1] : null);
        int left = body.Count == 0 ? 0 : body.Min(row => Array.FindIndex(row.Cells, cell => cell != ""));
        return (body.Count == 0 ? 0 : body.Max(row => row.Cells.Length) - left) switch
        {
            1 => ReadColumn(table, table.Read(first), nameColumn: null, left),
            2 => ReadColumn(table, table.Read(first), left, left + 1),
            _ => throw table.Error($"no {quantity.Noun}s found. Give one row or one column of numbers, " +
                $"or columns named name and {quantity.Keys[0]}.{table.DelimiterHint}"),
        };
    }

    private int? NameColumn(Header header, int values)
    {
        HashSet<string> known = [.. names.Select(NameMatch.LooseKey)];
        bool HoldsNames(int column) =>
            header.Body.All(row => known.Contains(NameMatch.LooseKey(NameText.FromCell(row[column]).ToString())));
        List<int> named = [.. NameKeys.Select(key => header.Find(key)).OfType<int>()];
        IEnumerable<int> texts = Enumerable.Range(0, header.Names.Length)
            .Where(column => column != values && !header.IsNumeric(column));
        // Beside the targets, a lone first column can only be names or an index.
        bool lone = values == 1 && header.Names.Count(name => name != "") <= 2 && header.Body.Any(row => row[0] != "");
        return named.Concat(texts).Where(HoldsNames).Concat(named).Cast<int?>().FirstOrDefault() ?? (lone ? 0 : null);
    }

    private double[] ReadColumn(Table table, TableCursor cursor, int? nameColumn, int valueColumn)
    {
        using TableCursor rows = cursor;
        List<double> values = [];
        List<string> labels = [];
        while (rows.MoveNext())
        {
            values.Add(NumberIn(rows, valueColumn));
            if (nameColumn is { } column)
                labels.Add(rows.Name(column).ToString());
        }
        return Arrange(table, nameColumn is null ? null : labels, values);
    }

    private double[] ReadRow(Table table, PreviewRow? labels)
    {
        using TableCursor rows = table.Read(table.Preview.Count - 1);
        rows.MoveNext();
        PreviewRow row = table.Preview[^1];
        int[] columns =
            [.. Enumerable.Range(0, (labels ?? row).Cells.Length).Where(column => labels is null || labels[column] != "")];
        List<string>? given = labels is null ? null : [.. columns.Select(column => labels[column])];
        if (given is not null && !NameMatch.Of(names, given).IsComplete)
            given = [.. given.Select(WithoutPrefix)];
        return Arrange(table, given, [.. columns.Select(column => NumberIn(rows, column))]);
    }

    private double NumberIn(TableCursor row, int column) => quantity.MayBeMissing ? row.NumberOrNaN(column) : row.Number(column);

    private static string WithoutPrefix(string label) =>
        NameText.FromCell(label is ['x' or 'X', '_', ..] ? label.AsSpan(2) : label).ToString();

    private double[] Arrange(Table table, List<string>? labels, List<double> values)
    {
        string commas = table.Layout?.Delimiter == ',' && labels?.TrueForAll(label => NumberText.IsNumber(label)) != false
            ? $" If the commas are decimal marks, give {table.Options.Names.Of("decimal", "comma")}."
            : "";
        if (labels is not null)
        {
            var match = NameMatch.Of(names, labels);
            if (match.IsComplete)
                return [.. match.Places.Select(place => values[place])];
            if (!NameMatch.AreCounting(labels))
            {
                throw table.Error(
                    $"{match.Describe(labels, "the log", "this file")} Give each agent one {quantity.Noun}.{commas}");
            }
        }
        return ByPosition([.. values], commas);
    }

    private double[] ReadJson(TableOptions options)
    {
        try
        {
            return ByPosition(JsonSerializer.Deserialize<double[]>(TextFile.Inspect(file, options, warn).ReadToEnd()) ?? []);
        }
        catch (JsonException error)
        {
            throw file.Error(
                (error.LineNumber ?? 0) + 1, $"a {quantity.Noun} in JSON must be one list of numbers, such as [4, 5.2, 7].");
        }
    }

    private double[] ReadVector()
    {
        StoredMatrix stored = MatrixFile.Read(file, warn, each => (long)each.Rows * each.Columns == names.Count);
        if (!stored.IsVector)
            throw stored.Error($"it is {stored.Rows} by {stored.Columns}. Save one row or one column of {quantity.Noun}s.");
        double[] values = stored.ToDense().Values;
        if (!quantity.MayBeMissing && values.Any(double.IsNaN))
            throw stored.Error("it holds NaN. Give each agent a number.");
        return ByPosition(values);
    }

    private double[] ByPosition(double[] values, string hint = "")
    {
        if (values.Length != names.Count)
        {
            throw file.Error($"it has {Wording.Count(values.Length, quantity.Noun)} for {Wording.Count(names.Count, "agent")}. " +
                $"Give each agent one.{hint}");
        }
        if (NameOrder.Remark(file.Path, names, values) is { } remark)
            warn(remark);
        return values;
    }
}
