using System.Text.Json;
using AgentsSim.Core;

namespace AgentsSim.Tables;

/// <summary>Reads a target for each agent: by name where the file has names, else by position.</summary>
public static class TargetFile
{
    private static readonly string[] ValueKeys = ["target", "targets", "xstar", "goal", "value", "action", "x"];

    /// <summary>The headers of a column of agents' names, the likeliest first.</summary>
    public static string[] NameKeys { get; } =
    [
        "name", "agent", "agentname", "firm", "firmname", "label", "player", "node", "company", "bank", "country",
        "id", "agentid", "firmid", "nodeid",
    ];

    public static double[] Read(string path, IReadOnlyList<string> names, TableOptions options, Action<string> warn)
    {
        var file = InputFile.Open(path);
        if (file.Extension == ".json")
            return ReadJson(file, names, options, warn);
        Table table = TableFile.Open(
            file, options, warn, each => each.FindHeader(header => header.Has("target")) is null ? 0 : 1);

        if (table is { PreviewIsWhole: true, Preview: [.., var top, var last] } && last.Filled > 1
            && NameMatch.Of(names, [.. top.Cells.Select(WithoutPrefix)]).Missing.Count == 0)
        {
            return ReadRow(table, names, labels: top);
        }
        if (table.FindHeader(NamesTargets) is { } header)
        {
            int values = header.Find(ValueKeys)!.Value;
            return ReadColumn(table, table.Read(header), names, NameColumn(header, values, names), values);
        }
        return ReadUnnamedColumns(table, names);
    }

    private static bool NamesTargets(Header header) =>
        header.Find(ValueKeys) is { } column && !header.Names.Any(name => NumberText.IsNumber(name))
        && (header.Names.Count(name => name != "") > 1
            || header.Body.Take(1).Any(row => row.Filled == 1 || NumberText.IsNumber(row[column])));

    private static double[] ReadUnnamedColumns(Table table, IReadOnlyList<string> names)
    {
        // pandas heads an unnamed series with an empty cell and a 0.
        int first = table.Preview.TakeWhile(row => !NumberText.IsNumber(row.Cells[^1]) || row.Cells is ["", "0"]).Count();
        List<PreviewRow> body = [.. table.Preview.Skip(first)];
        if (body.Count == 1 && body[0].Filled > 1 && names.Count > 1)
            return ReadRow(table, names, first > 0 && table.Preview[first - 1].Filled > 1 ? table.Preview[first - 1] : null);
        int left = body.Count == 0 ? 0 : body.Min(row => Array.FindIndex(row.Cells, cell => cell != ""));
        return (body.Count == 0 ? 0 : body.Max(row => row.Cells.Length) - left) switch
        {
            1 => ReadColumn(table, table.Read(first), names, nameColumn: null, left),
            2 => ReadColumn(table, table.Read(first), names, left, left + 1),
            _ => throw table.Error("no targets found. Give one row or one column of numbers, or columns named name and target." +
                table.DelimiterHint),
        };
    }

    private static int? NameColumn(Header header, int values, IReadOnlyList<string> names)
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

    private static double[] ReadColumn(
        Table table, TableCursor cursor, IReadOnlyList<string> names, int? nameColumn, int valueColumn)
    {
        using TableCursor rows = cursor;
        List<double> values = [];
        List<string> labels = [];
        while (rows.MoveNext())
        {
            values.Add(rows.Number(valueColumn));
            if (nameColumn is { } column)
                labels.Add(rows.Name(column).ToString());
        }
        return Arrange(table, names, nameColumn is null ? null : labels, values);
    }

    private static double[] ReadRow(Table table, IReadOnlyList<string> names, PreviewRow? labels)
    {
        using TableCursor rows = table.Read(table.Preview.Count - 1);
        rows.MoveNext();
        PreviewRow row = table.Preview[^1];
        int[] columns =
            [.. Enumerable.Range(0, (labels ?? row).Cells.Length).Where(column => labels is null || labels[column] != "")];
        List<string>? given = labels is null ? null : [.. columns.Select(column => labels[column])];
        if (given is not null && !NameMatch.Of(names, given).IsComplete)
            given = [.. given.Select(WithoutPrefix)];
        return Arrange(table, names, given, [.. columns.Select(rows.Number)]);
    }

    private static string WithoutPrefix(string label) =>
        NameText.FromCell(label is ['x' or 'X', '_', ..] ? label.AsSpan(2) : label).ToString();

    private static double[] Arrange(Table table, IReadOnlyList<string> names, List<string>? labels, List<double> values)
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
                throw table.Error($"{match.Describe(labels, "the log", "this file")} Give each agent one target.{commas}");
        }
        return values.Count == names.Count ? [.. values] : throw table.Error(WrongCount(values.Count, names.Count) + commas);
    }

    private static double[] ReadJson(InputFile file, IReadOnlyList<string> names, TableOptions options, Action<string> warn)
    {
        try
        {
            double[] values = JsonSerializer.Deserialize<double[]>(TextFile.Inspect(file, options, warn).ReadToEnd()) ?? [];
            return values.Length == names.Count ? values : throw file.Error(WrongCount(values.Length, names.Count));
        }
        catch (JsonException error)
        {
            throw file.Error((error.LineNumber ?? 0) + 1, "a target in JSON must be one list of numbers, such as [4, 5.2, 7].");
        }
    }

    private static string WrongCount(int targets, int agents) =>
        $"it has {Wording.Count(targets, "target")} for {Wording.Count(agents, "agent")}. Give each agent one.";
}
