using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Tables;

namespace AgentsSim.Networks;

/// <summary>The columns of an edge list that has no header, or one whose names say nothing: their places must tell.</summary>
internal static class UnnamedColumns
{
    public static EdgeColumns Guessed(Table table, TableShape shape, NetworkOptions options) =>
        shape is { Header: { } header, Counts: null }
            ? UnderUnknownNames(table, header, options)
            : FirstOnes(table, shape, options);

    public static EdgeColumns Declared(Table table, TableShape shape, NetworkOptions options)
    {
        Dictionary<string, int> places = PlacesIn(table, shape, options);
        int End(string role) => places.TryGetValue(role, out int place) ? place : throw EdgeColumns.NoEnd(table, role);
        EdgeColumns columns = WithOthers(table, shape, End("source"), End("target"), options);
        int[] unused = [.. Enumerable.Range(0, shape.Width).Except(places.Values).Where(shape.HoldsNumbers)];
        if (columns.Weight is null && !options.IgnoresWeights && unused.Length > 0)
            table.Warn(LinkAttributes.UnusedWarning(unused.Select(column => $"{column + 1}"), options));
        return columns;
    }

    private static EdgeColumns UnderUnknownNames(Table table, Header header, NetworkOptions options)
    {
        int? weight = options.Weight is { } name ? ColumnChoice.Find(header, name) : header.Find(LinkAttributes.WeightKeys);
        IEnumerable<int> free = Enumerable.Range(0, header.Names.Length).Except(options.Columns.PlacesIn(table, header).Values);
        int[] columns = [.. free.Where(column => header.Names[column] != "" && column != weight)];
        if (options is { Format: null, Header: null } && AreNominations([.. columns.Select(column => header.Keys[column])]))
        {
            throw table.Error(header.Line, $"under {ColumnHints.List(header.Names)}, a row may list an agent's neighbors or be " +
                $"one link. Give {options.Names.Of("format", "adjlist")} and {options.Names.Of("header", "true")}, or " +
                $"{ColumnSyntax.Spell(options.Names, ("source", "COLUMN"), ("target", "COLUMN"))}.");
        }
        bool standOut = StartsWithEnds(header, columns);
        if (columns.Length < 2 || (options.Header is null && !standOut))
        {
            throw table.Error(header.Line, $"it is not clear which of {ColumnHints.List(header.Names)} are the ends of a link. " +
                $"Name them source and target, or give {ColumnHints.Ends(header, options.Names)}.{table.DelimiterHint}");
        }
        if (options.Header is null || !standOut)
        {
            table.Warn(header.Line, $"read as a header, with links from {Wording.Quote(header.Names[columns[0]])} to " +
                $"{Wording.Quote(header.Names[columns[1]])}. To be sure, name the ends, as in " +
                $"{ColumnHints.Ends(header, options.Names)}.");
        }
        return EdgeColumns.WithOthers(table, header, columns[0], columns[1], options) with { EndsAreGuessed = true };
    }

    // A survey's ego, alter1, alter2 and so on.
    private static bool AreNominations(string[] keys) =>
        keys is [_, [.. var stem, '1'], _, ..] && keys.Skip(1).Index().All(key => key.Item == $"{stem}{key.Index + 1}");

    // Among many columns, the ends stand out only as the two that hold names.
    private static bool StartsWithEnds(Header header, int[] columns) => Array.ConvertAll(columns, header.IsNumeric) switch
    {
        [_, _] => true,
        [var first, var second, _] when header.Names.Count(name => name != "") == 3 => first == second,
        [false, false, .. var others] => !others.Contains(false),
        _ => false,
    };

    private static EdgeColumns FirstOnes(Table table, TableShape shape, NetworkOptions options)
    {
        if (shape.Width < shape.Left + 2)
            throw table.Error($"it has a single column, so it is neither a list of links nor a matrix.{table.DelimiterHint}");
        BrokenNames.Refuse(table, shape.Body, cells: shape.Left + 2);
        bool HoldsFractions(int column) => shape.Body.Exists(row => ColumnHints.IsFraction(row[column]));
        if (options.Format is null && HoldsFractions(shape.Left + 1) && !HoldsFractions(shape.Left))
        {
            throw table.Error("its second column holds values rather than agents, so it does not look like a network. " +
                $"If it is a list of links, give {options.Names.Of("format", "edges")}, or number its ends, as in " +
                $"{ColumnSyntax.Spell(options.Names, ("source", "COLUMN"), ("target", "COLUMN"))}.{table.DelimiterHint}");
        }
        EdgeColumns columns = WithOthers(table, shape, shape.Left, shape.Left + 1, options) with { EndsAreGuessed = true };
        return columns is { WeightIsGuessed: true, Weight: { } third } && HoldsText(shape, third)
            ? throw NotWeights(table, shape, third, options)
            : columns;
    }

    // The column after the two ends holds the weights, unless the user names another.
    private static EdgeColumns WithOthers(Table table, TableShape shape, int source, int target, NetworkOptions options)
    {
        Dictionary<string, int> places = PlacesIn(table, shape, options);
        int? Declared(string role) => places.TryGetValue(role, out int place) ? place : null;
        int third = shape.Left + 2;
        var columns = new EdgeColumns(shape.FirstRow, Header: null, source, target)
        {
            Weight = Math.Max(source, target) < third && !places.ContainsValue(third) ? third : null,
            Relation = Declared("relation"),
            Direction = Declared("direction"),
            Counts = shape.Counts,
        };
        if (options.IgnoresWeights || shape.Body.Any(row => row[third].StartsWith('{')))
            return columns;
        if (options.Weight is not { } name)
            return columns with { WeightIsGuessed = columns.Weight is not null };
        if (ColumnChoice.NumberOf(name) is { } number && number >= shape.Left && number < shape.Width && number != source
            && number != target)
            return columns with { Weight = number };
        return LinkAttributes.WeightKeys.Contains(NameText.Key(name))
            ? columns
            : throw table.Error($"it has no header, so no column {Wording.Quote(name)}. " +
                $"Give {options.Names.Of("weight")} the number of a column that is no end of a link, or leave it out.");
    }

    private static Dictionary<string, int> PlacesIn(Table table, TableShape shape, NetworkOptions options) =>
        options.Columns.PlacesIn(table, new(table, new(table.Preview[0].Line, [], shape.Width), shape.FirstRow));

    private static InputException NotWeights(Table table, TableShape shape, int column, NetworkOptions options)
    {
        (PreviewRow top, List<PreviewRow> below) = (shape.Body[0], shape.Body[1..]);
        // A first row of texts that never come again is the header.
        bool isHeader = options.Header is null && below.Count > 0 && !top.Cells.Any(cell => NumberText.IsNumber(cell))
            && !below.Exists(row => row.Cells.Intersect(top.Cells).Any(cell => cell != ""));
        string[] numbers = [.. Enumerable.Range(1, shape.Width).Select(number => $"{number}")];
        string ends = isHeader
            ? ColumnHints.Ends(top.Cells, below, options.Names)
            : ColumnHints.Ends(numbers, shape.Body, options.Names, shape.Width == 3 ? [("weight", "none")] : []);
        string fix = table.Layout?.Delimiter == ' ' && below.Exists(row => row.Cells.Length != top.Cells.Length)
            ? "If names hold spaces, put them in quotes or separate the columns with commas."
            : $"The first row has {ColumnHints.List(top.Cells)}. Say which columns are the ends of a link, as in {ends}.";
        PreviewRow first = shape.Body.First(row => !NumberText.IsMissing(row[column]));
        return table.Error(first.Line, $"{Wording.Quote(first[column])} in column {column + 1} is not a finite number, so no " +
            $"weight. {fix} If a row lists an agent and its neighbors, give {options.Names.Of("format", "adjlist")}.");
    }

    // A number with something stuck to it, such as 12%, is a faulty weight rather than a text.
    private static bool HoldsText(TableShape shape, int column)
    {
        string[] filled = [.. shape.Body.Select(row => row[column]).Where(cell => !NumberText.IsMissing(cell))];
        return filled.Length > 0 && filled.All(cell => cell[0] != '{' && cell.Any(char.IsLetter) && !NumberText.IsNumber(cell));
    }
}
