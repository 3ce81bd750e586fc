using AgentsSim.Common;
using AgentsSim.Tables;

namespace AgentsSim.Networks;

/// <summary>Which columns of an agent table hold what: as the user declared, else as their names say.</summary>
/// <param name="Header">The row that names them.</param>
/// <param name="Values">The column of each role that is a number.</param>
/// <param name="Names">The columns that may name the agents, the likeliest first.</param>
internal sealed record AgentColumns(Header Header, Dictionary<string, int> Values, List<int> Names)
{
    private const string NameRole = "name";

    // Each role comes first, then the other names that it goes by.
    private static readonly string[][] Known =
    [
        ["q"], ["w"], ["d"], ["x0", "start"], ["target", "xstar"], ["budget"],
        ["budget_min", "minbudget", "umin", "min", "lower"], ["budget_max", "maxbudget", "umax", "max", "upper"],
        ["alpha", "α"], ["beta", "β"], ["ell", "l", "ℓ"], ["a"], ["b"],
    ];

    public static string[] Roles { get; } = [NameRole, .. Known.Select(names => names[0])];

    /// <summary>How much a sheet looks like a table of agents.</summary>
    public static int Fit(Table table, ColumnChoice choice) =>
        !choice.ByNumberOnly && table.FindHeader(choice.Fits) is not null ? Roles.Length + 1
        : UsualHeader(table) is { } header ? KnownCount(header)
        : 0;

    public static AgentColumns Of(Table table, ColumnChoice choice)
    {
        Header header = (choice.ByNumberOnly ? UsualHeader(table) : choice.FindHeader(table))
            ?? (choice.IsEmpty ? throw NotRecognized(table) : FirstRow(table, choice));
        Dictionary<string, int> values = choice.PlacesIn(table, header);
        int? name = values.Remove(NameRole, out int declared) ? declared : null;
        foreach (string[] names in Known.Where(names => choice[names[0]] is null))
        {
            if (header.Find(KeysOf(names)) is { } column && column != name && !values.ContainsValue(column))
                values[names[0]] = column;
        }
        List<int> namePlaces = name is { } only ? [only] : choice.Excludes(NameRole) ? [] : NamePlaces(header, values.Values);
        int[] used = [.. values.Values, .. namePlaces];
        choice.RequireAligned(header, used, ColumnSyntax.Spell(table.Options.Names, (NameRole, "1"), ("q", "2")));
        string[] others = [.. header.Names.Where((each, at) => each != "" && !used.Contains(at) && header.IsNumeric(at))];
        // With a choice, what is left out may be left out on purpose.
        if (others.Length > 0 && choice.IsEmpty)
            table.Warn(header.Line, $"left out the columns {ColumnHints.List(others)}. {HowToDeclare(table)}");
        return new(header, values, namePlaces);
    }

    private static string[] KeysOf(string[] names) => Array.ConvertAll(names, Header.KeyOf);

    private static int KnownCount(Header header) =>
        Known.Count(names => header.Has(KeysOf(names))) + (header.Has(TargetFile.NameKeys) ? 1 : 0);

    private static Header? UsualHeader(Table table) =>
        table.FindHeader(header => KnownCount(header) > 1 && !header.Names.Any(name => NumberText.IsNumber(name)))
        ?? table.FindHeader(header => Known.Any(names => header.Find(KeysOf(names)) is { } column && header.IsNumeric(column)));

    // Columns that are given by number need no header.
    private static Header FirstRow(Table table, ColumnChoice choice)
    {
        PreviewRow top = table.Preview[0];
        bool isData = choice.ByNumberOnly && top.Cells.Any(cell => NumberText.IsNumber(cell));
        return isData ? new(table, new(top.Line, [], top.Width), firstRow: 0) : new(table, top, firstRow: 1);
    }

    private static InputException NotRecognized(Table table) => table.Error(
        $"no row names columns such as name, q, w and d; its first row has {ColumnHints.List(table.Preview[0].Cells)}. " +
        HowToDeclare(table) + table.DelimiterHint);

    private static string HowToDeclare(Table table) =>
        $"Say which is which, as in {ColumnSyntax.Spell(table.Options.Names, (NameRole, "COLUMN"), ("q", "COLUMN"))} beside " +
        $"its file. The roles are {string.Join(", ", Roles)}.";

    // A first column of text holds names whatever it is called, and so does an unnamed one that does more than count.
    private static List<int> NamePlaces(Header header, IEnumerable<int> taken)
    {
        List<int> places = [.. TargetFile.NameKeys.Select(key => header.Find(key)).OfType<int>().Except(taken)];
        List<int> unknown = [.. Enumerable.Range(0, header.Names.Length).Except([.. taken, .. places])];
        unknown.RemoveAll(column => header.Body.Any(row => row[column] == ""));
        bool IsDistinctText(int column) =>
            !header.IsNumeric(column) && header.Body.DistinctBy(row => row[column]).Count() == header.Body.Count();
        bool IsIdIndex(int column) => places.Count == 0 && header.Names[column] == "" && header.Names.Any(name => name != "")
            && !NameMatch.AreCounting(header.Body.Select(row => NameText.FromCell(row[column]).ToString()));
        return [.. places, .. unknown.Where(IsDistinctText).Concat(unknown.Where(IsIdIndex)).Take(1)];
    }
}
