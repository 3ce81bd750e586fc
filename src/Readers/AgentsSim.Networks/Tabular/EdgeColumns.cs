using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Tables;

namespace AgentsSim.Networks;

/// <summary>Which columns of an edge list hold what: as the user declared, else as their names say.</summary>
internal sealed record EdgeColumns(int FirstRow, Header? Header, int Source, int Target)
{
    private static readonly (string Source, string Target)[] Pairs =
    [
        ("source", "target"), ("from", "to"), ("fromnodeid", "tonodeid"), ("src", "dst"), ("src", "dest"), ("src", "trg"),
        ("src", "tgt"), ("source", "destination"), ("source", "dest"), ("origin", "destination"), ("origin", "dest"),
        ("sourceid", "targetid"), ("sourcenode", "targetnode"), ("fromid", "toid"), ("fromnode", "tonode"), ("from", "target"),
        ("source", "to"), ("sender", "receiver"), ("sender", "recipient"), ("ego", "alter"), ("tail", "head"),
        ("node1", "node2"), ("vertex1", "vertex2"), ("id1", "id2"), ("initnode", "termnode"),
    ];

    private static readonly string[] DirectionKeys = ["type", "direction", "edgetype", "directed", "undirected", "typ", "tipo"];

    public static string[] Roles { get; } = ["source", "target", "weight", "relation", "direction"];

    public int? Weight { get; init; }

    public int? Relation { get; init; }

    /// <summary>A column that says Directed or Undirected, as Gephi's Type does.</summary>
    public int? Direction { get; init; }

    /// <summary>Only their places suggest that these are the ends of a link.</summary>
    public bool EndsAreGuessed { get; init; }

    /// <summary>Neither its name nor the user said that this column holds weights.</summary>
    public bool WeightIsGuessed { get; init; }

    /// <summary>A first row that counts the nodes and perhaps the links.</summary>
    public PreviewRow? Counts { get; init; }

    public static bool AreNamedIn(Header header) => Pairs.Any(pair => header.Has(pair.Source) && header.Has(pair.Target));

    public static EdgeColumns Named(Table table, Header header, NetworkOptions options)
    {
        (string source, string target) = Pairs.First(pair => header.Has(pair.Source) && header.Has(pair.Target));
        return WithOthers(table, header, header.Find(source)!.Value, header.Find(target)!.Value, options);
    }

    /// <summary>For a user who gave the source, the target or both.</summary>
    public static EdgeColumns Declared(Table table, NetworkOptions options)
    {
        ColumnChoice choice = options.Columns;
        Header? header = options.Header == false ? null
            : choice.ByNumberOnly ? table.FindHeader(AreNamedIn)
            : choice.FindHeader(table);
        if (header is null)
        {
            var shape = TableShape.Of(table, options.Header ?? (choice.ByNumberOnly ? null : true));
            if (shape.Header is null || shape.Counts is not null)
                return UnnamedColumns.Declared(table, shape, options);
            header = shape.Header;
        }
        Dictionary<string, int> places = choice.PlacesIn(table, header);
        int End(string role, IEnumerable<string> usualKeys) => places.TryGetValue(role, out int place)
            ? place
            : header.Find([.. usualKeys]) is { } usual && !places.ContainsValue(usual) ? usual : throw NoEnd(table, role);
        int source = End("source", Pairs.Select(pair => pair.Source)), target = End("target", Pairs.Select(pair => pair.Target));
        return WithOthers(table, header, source, target, options);
    }

    public static InputException NoEnd(Table table, string role) => table.Error($"no column is given for the {role}. " +
        $"Give both ends, as in {ColumnSyntax.Spell(table.Options.Names, ("source", "COLUMN"), ("target", "COLUMN"))}.");

    public static EdgeColumns WithOthers(Table table, Header header, int source, int target, NetworkOptions options)
    {
        UnitsRow.Refuse(table, header, source, target);
        ColumnChoice choice = options.Columns;
        Dictionary<string, int> declared = choice.PlacesIn(table, header);
        List<int> taken = [source, target, .. declared.Values];
        int? Role(string role, Func<int?> usual)
        {
            if (declared.TryGetValue(role, out int place))
                return place;
            if (choice.Excludes(role) || usual() is not { } column || taken.Contains(column))
                return null;
            taken.Add(column);
            return column;
        }
        int? direction = Role("direction", () => DirectionKeys.Select(key => header.Find(key)).FirstOrDefault(
            column => column is { } at && header.Body.Any(row => DirectionWords.Of(row[at], header.Keys[at]) is not null)));
        IEnumerable<string> looseKeys = RelationChoice.LooseKeys.Except(direction is { } used ? [header.Keys[used]] : []);
        int? relation = Role("relation", () => header.Find([.. RelationChoice.FirmKeys, .. looseKeys]));
        var columns = new EdgeColumns(header.FirstRow, header, source, target) { Relation = relation, Direction = direction };
        if (!options.IgnoresWeights)
            columns = columns.WithWeight(table, header, taken, options);
        int[] read = [.. taken, columns.Weight ?? source];
        string weight = header.Body.Any(row => NumberText.IsNumber(row[2])) ? "3" : "none";
        choice.RequireAligned(
            header, read, ColumnSyntax.Spell(options.Names, ("source", "1"), ("target", "2"), ("weight", weight)));
        return columns;
    }

    private EdgeColumns WithWeight(Table table, Header header, List<int> taken, NetworkOptions options)
    {
        List<int> others = [.. Enumerable.Range(0, header.Names.Length).Except(taken)];
        if (options.Weight is { } name)
        {
            string choices = Wording.List(others.Select(column => header.Names[column]).Append("none"));
            int chosen = ColumnChoice.Find(header, name) ?? throw table.Error(
                header.Line, $"no column is named {Wording.Quote(name)}. Give {options.Names.Of("weight")} one of {choices}.");
            return this with { Weight = chosen };
        }
        if (header.Find(LinkAttributes.WeightKeys) is { } known && others.Contains(known))
            return this with { Weight = known };
        int unnamed = others.Find(
            column => column > Math.Max(Source, Target) && header.Names[column] == "" && header.IsNumeric(column));
        if (unnamed > 0)
        {
            throw table.Error(header.Line, $"column {unnamed + 1} holds numbers but has no name. " +
                $"Name it weight, or give {options.Names.Of("weight", "none")}.");
        }
        others.RemoveAll(column => LinkAttributes.IsBookkeeping(header.Keys[column])
            || !header.Body.Any(row => NumberText.IsNumber(row[column]) || row[column] == UnknownValue.UnsavedFormula));
        if (others is [int only])
        {
            table.Warn(header.Line, $"the column {Wording.Quote(header.Names[only])} was read as the weights. " +
                $"{options.Names.Of("weight", header.Names[only])} confirms it, and " +
                $"{options.Names.Of("weight", "none")} ignores it.");
            return this with { Weight = only, WeightIsGuessed = true };
        }
        if (others.Count > 0)
            table.Warn(header.Line, LinkAttributes.UnusedWarning(others.Select(column => header.Names[column]), options));
        return this;
    }
}
