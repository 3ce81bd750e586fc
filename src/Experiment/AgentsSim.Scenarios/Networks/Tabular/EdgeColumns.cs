using System.Globalization;
using AgentsSim.Core;
using AgentsSim.Tables;

namespace AgentsSim.Scenarios.Networks;

/// <summary>Which columns of an edge list hold what.</summary>
internal sealed record EdgeColumns(int FirstRow, Header? Header, int Source, int Target)
{
    private static readonly (string Source, string Target)[] Pairs =
    [
        ("source", "target"), ("from", "to"), ("fromnodeid", "tonodeid"), ("src", "dst"), ("src", "dest"), ("src", "trg"),
        ("src", "tgt"), ("source", "destination"), ("source", "dest"), ("origin", "destination"), ("origin", "dest"),
        ("sourceid", "targetid"), ("sourcenode", "targetnode"), ("fromid", "toid"), ("fromnode", "tonode"), ("from", "target"),
        ("source", "to"), ("sender", "receiver"), ("sender", "recipient"), ("ego", "alter"), ("tail", "head"),
        ("node1", "node2"), ("vertex1", "vertex2"), ("id1", "id2"),
    ];

    public int? Weight { get; init; }

    public int? Relation { get; init; }

    /// <summary>Gephi's Type column, which says Directed or Undirected.</summary>
    public int? Direction { get; init; }

    public static bool AreNamedIn(Header header) => Pairs.Any(pair => header.Has(pair.Source) && header.Has(pair.Target));

    public static EdgeColumns Named(Table table, Header header, NetworkOptions options)
    {
        (string source, string target) = Pairs.First(pair => header.Has(pair.Source) && header.Has(pair.Target));
        return WithOthers(table, header, header.Find(source)!.Value, header.Find(target)!.Value, options);
    }

    public static EdgeColumns ByPosition(Table table, TableShape shape, NetworkOptions options) =>
        shape.Header is { } header ? UnderUnknownNames(table, header, shape, options) : WithoutNames(table, shape, options);

    private static EdgeColumns UnderUnknownNames(Table table, Header header, TableShape shape, NetworkOptions options)
    {
        int? weight = options.Weight is { } name ? header.Find(Header.KeyOf(name)) : header.Find(LinkAttributes.WeightKeys);
        int[] columns =
            [.. Enumerable.Range(0, header.Names.Length).Where(column => header.Names[column] != "" && column != weight)];
        if (columns.Length < 2 || (options.Header is null && !StartsWithEnds(header, columns)))
        {
            string names = Wording.List(header.Names.Where(each => each != ""));
            throw table.Error(header.Line, $"it is not clear which of {names} are the ends of a link. Name them source and " +
                $"target, or take the first two with {options.Names.Of("header", "true")}.{table.DelimiterHint}");
        }
        if (options.Header is null)
        {
            table.Warn(header.Line, $"read as a header, with links from {Wording.Quote(header.Names[columns[0]])} to " +
                $"{Wording.Quote(header.Names[columns[1]])}. {options.Names.Of("header", "true")} confirms it.");
        }
        return WithOthers(table, header, columns[0], columns[1], options) with { FirstRow = shape.FirstRow };
    }

    // Among many columns, the ends stand out only as the two that hold names.
    private static bool StartsWithEnds(Header header, int[] columns) => Array.ConvertAll(columns, header.IsNumeric) switch
    {
        [_, _] => true,
        [var first, var second, _] when header.Names.Count(name => name != "") == 3 => first == second,
        [false, false, .. var others] => !others.Contains(false),
        _ => false,
    };

    private static EdgeColumns WithoutNames(Table table, TableShape shape, NetworkOptions options)
    {
        if (shape.Width < shape.Left + 2)
            throw table.Error($"it has a single column, so it is neither a list of links nor a matrix.{table.DelimiterHint}");
        if (options.Format is null && shape.Body.Exists(row => IsFraction(row[shape.Left + 1]))
            && !shape.Body.Exists(row => IsFraction(row[shape.Left])))
        {
            throw table.Error("its second column holds values rather than agents, so it does not look like a network. " +
                $"If it is a list of links, give {options.Names.Of("format", "edges")}.{table.DelimiterHint}");
        }
        var columns = new EdgeColumns(shape.FirstRow, Header: null, shape.Left, shape.Left + 1) { Weight = shape.Left + 2 };
        if (options.IgnoresWeights || shape.Body.Any(row => row[shape.Left + 2].StartsWith('{')))
            return columns;
        if (int.TryParse(options.Weight, CultureInfo.InvariantCulture, out int number) && number > shape.Left + 2
            && number <= shape.Width)
            return columns with { Weight = number - 1 };
        return options.Weight is null || LinkAttributes.WeightKeys.Contains(NameText.Key(options.Weight))
            ? columns
            : throw table.Error($"it has no header, so no column {Wording.Quote(options.Weight)}. " +
                $"Give {options.Names.Of("weight")} a column's number from 3, or leave it out.");
    }

    private static bool IsFraction(string cell) => NumberText.TryParsePlain(cell, out double value) && !double.IsInteger(value);

    private static EdgeColumns WithOthers(Table table, Header header, int source, int target, NetworkOptions options)
    {
        bool typeIsDirection = header.Find("type") is { } type
            && header.Body.Any(row => EdgeListReader.DirectionOf(row[type]) is not null);
        int? direction = typeIsDirection ? header.Find("type") : null;
        int? relation = header.Find(
            [.. RelationChoice.FirmKeys, .. RelationChoice.LooseKeys.Where(key => key != "type" || direction is null)]);
        return new(header.FirstRow, header, source, target)
        {
            Weight = options.IgnoresWeights ? null : WeightColumn(table, header, [source, target], options),
            Relation = relation == source || relation == target ? null : relation,
            Direction = direction,
        };
    }

    private static int? WeightColumn(Table table, Header header, int[] ends, NetworkOptions options)
    {
        List<int> others = [.. Enumerable.Range(0, header.Names.Length).Except(ends)];
        if (options.Weight is { } name)
        {
            int exact = Array.IndexOf(header.Names, name);
            string choices = Wording.List(others.Select(column => header.Names[column]).Append("none"));
            return (exact >= 0 ? exact : header.Find(Header.KeyOf(name))) ?? throw table.Error(
                header.Line, $"no column is named {Wording.Quote(name)}. Give {options.Names.Of("weight")} one of {choices}.");
        }
        if (header.Find(LinkAttributes.WeightKeys) is { } known && !ends.Contains(known))
            return known;
        int unnamed = others.Find(column => column > ends.Max() && header.Names[column] == "" && header.IsNumeric(column));
        if (unnamed > 0)
        {
            throw table.Error(header.Line, $"column {unnamed + 1} holds numbers but has no name. " +
                $"Name it weight, or give {options.Names.Of("weight", "none")}.");
        }
        others.RemoveAll(column => LinkAttributes.IsBookkeeping(header.Keys[column])
            || !header.Body.Any(row => NumberText.IsNumber(row[column])));
        if (others is [int only])
        {
            table.Warn(header.Line, $"the column {Wording.Quote(header.Names[only])} was read as the weights. " +
                $"{options.Names.Of("weight", header.Names[only])} confirms it, and " +
                $"{options.Names.Of("weight", "none")} ignores it.");
            return only;
        }
        if (others.Count > 0)
            table.Warn(header.Line, LinkAttributes.UnusedWarning(others.Select(column => header.Names[column]), options));
        return null;
    }
}
