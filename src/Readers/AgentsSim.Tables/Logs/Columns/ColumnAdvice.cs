using System.Text.RegularExpressions;
using AgentsSim.Common;
using AgentsSim.Core;

namespace AgentsSim.Tables;

/// <summary>Says which columns a table has, and which flag would make a log of them. Its guesses are only ever shown.</summary>
internal static partial class ColumnAdvice
{
    private const int MostListed = 40;
    private const string Unknown = "COLUMN";

    private static readonly (LogRole Role, string[] Words)[] Likely =
    [
        (LogRole.Action, ["action", "quantity", "output", "effort", "contribution", "choice", "decision", "price", "invest"]),
        (LogRole.Intervention, ["intervention", "tax", "subsidy", "incentive", "bonus", "transfer", "toll", "fee"]),
        (LogRole.Round, ["round", "period", "date", "year", "time", "step", "trial", "wave"]),
        (LogRole.Agent, ["idinsession", "agent", "subject", "participant", "player", "firm", "name", "id"]),
    ];

    private static readonly string[] EpisodeWords = ["session", "treatment", "group", "match", "game", "block", "date"];

    public static InputException Refusal(Table file, LogOptions options)
    {
        Table table = ZTreeRows.TablesOf(file).First();
        if (LikeliestHeader(table) is not { } header)
        {
            return table.Error($"no row names the columns of a log; its first row has {Wording.List(table.Preview[0].Cells)}. " +
                "Give them by number, as in --columns round=1,agent=2,action=3,intervention=4. " +
                $"A bare matrix goes to --actions or --interventions.{table.DelimiterHint}");
        }
        var columns = new LogColumns(table, header, options);
        string[] names = NamesIn(header);
        string? absent = options.Columns.Where(each => each.Key is LogRole.Agent or LogRole.Action or LogRole.Intervention)
            .Where(each => !columns.Has(each.Key) && !names.Any(name => Means(each.Value, name)))
            .Select(each => each.Value).FirstOrDefault();
        if (absent is not null)
            return table.Error(header.Line, NoSuchColumn(absent, header.Names.Length <= MostListed ? header.Names : names));

        string[] all = Array.FindAll(header.Names, name => name != "");
        string[] shown = all.Length <= MostListed ? all : [.. Families(header).Select(Abridged)];
        string hint = header.Names.Length < 3 ? table.DelimiterHint : "";
        return table.Error(header.Line,
            "a log needs x_NAME and u_NAME for each agent, or round, agent, action and intervention. " +
            $"This one has {Listed(shown)}.{hint} Say which is which, as in: {Flag(columns, names)}");
    }

    public static string NoSuchColumn(string typed, string[] names)
    {
        string[] named = Array.FindAll(names, name => name != "");
        return named.Length == 0
            ? $"there is no column {Wording.Quote(typed)}. The {names.Length} columns have no names, so give their numbers."
            : $"there is no column {Wording.Quote(typed)}. Did you mean {Wording.Quote(Spelling.Nearest(typed, named))}? " +
                $"The columns are {Listed(named)}.";
    }

    /// <summary>For a log in which a round comes twice.</summary>
    public static string OnRepeats(LogColumns columns)
    {
        int[] episode = columns.All(LogRole.Episode);
        string[] others =
        [
            .. from word in EpisodeWords
               from column in Enumerable.Range(0, columns.Header.Names.Length)
               where columns.IsFree(column) && !episode.Contains(column)
               where columns.Header.Keys[column] == word || columns.Header.Keys[column] == $"{word}idinsubsession"
               select columns.Header.Names[column],
        ];
        if (others.Length == 0)
            return "Remove it or, if the rounds start again, add a column named episode, or name one in --columns episode=….";
        string together = string.Join('+', episode.Select(column => columns.Header.Names[column]).Concat(others));
        return $"If the same agents played again, add episode={together} to --columns. " +
            $"To read one game of several, give --where {others[0]}=VALUE.";
    }

    private static Header? LikeliestHeader(Table table)
    {
        int widest = table.Preview.Max(row => row.Cells.Length);
        static bool IsWordy(Header header) => !header.Names.Any(name => NumberText.IsNumber(name));
        bool IsNoTitle(Header header) => 2 * header.Names.Length > widest && header.Names.Count(name => name != "") > 1;
        return table.FindHeader(header => IsWordy(header) && IsNoTitle(header)) ?? table.FindHeader(IsWordy);
    }

    // Columns that differ only in an agent or a round go by the stem that --columns takes.
    private static string[] NamesIn(Header header) =>
        [.. Families(header).Select(family => family.Names.Length > 1 ? family.Stem : family.Names[0])];

    private static string Abridged(Family family) =>
        family.Names.Length > 1 ? $"{family.Names[0]} … {family.Names[^1]}" : family.Names[0];

    private static IEnumerable<Family> Families(Header header)
    {
        static string Stem(string name) =>
            SeriesColumns.OTreeField(name) ?? (Qualified().IsMatch(name) ? name : Label().Replace(name, ""));
        // A column that is named as the stem itself, as pop is beside pop16, is not one of the family.
        return from name in header.Names
               where name != ""
               let stem = Stem(name) is [_, ..] shorter ? shorter : name
               group name by (Stem: stem, IsBare: stem == name) into family
               select new Family(family.Key.Stem, [.. family]);
    }

    private static string Flag(LogColumns columns, string[] names)
    {
        Dictionary<LogRole, string> chosen = new(columns.Options.Columns);
        foreach ((LogRole role, string[] words) in Likely)
        {
            // Where a stem stands for many columns, the agents or the rounds are in the names of those.
            if (role == LogRole.Round && IsWide(columns.Header, names, chosen[LogRole.Action]))
                break;
            string[] free = [.. names.Except(chosen.Values).OrderBy(name => !name.Contains("player.", StringComparison.Ordinal))];
            string? guess = Array.Find(free, name => LogColumns.IsUsualFor(role, Header.KeyOf(name)))
                ?? words.SelectMany(word => free.Where(name => Suggests(name, word))).FirstOrDefault();
            chosen.TryAdd(role, guess ?? Unknown);
        }

        string flag = ColumnSyntax.Spell(
            columns.Options.Table.Names, [.. chosen.Keys.Order().Select(role => (LogColumns.Word(role), chosen[role]))]);
        return Suggests(chosen[LogRole.Intervention], "tax") ? $"{flag} --taxes" : flag;
    }

    private static bool IsWide(Header header, string[] names, string action) =>
        2 * names.Length <= header.Names.Length || (names.Contains(action) && header.Names.Count(name => name == action) != 1);

    private static bool Means(string typed, string name) => $".{name}".EndsWith($".{typed}", StringComparison.OrdinalIgnoreCase);

    private static bool Suggests(string name, string word) =>
        Header.KeyOf(name[(name.LastIndexOf('.') + 1)..]).Contains(word, StringComparison.Ordinal);

    private static string Listed(string[] names) =>
        string.Join(", ", names.Take(MostListed).Select(name => Wording.Quote(name))) +
        (names.Length > MostListed ? $" and {names.Length - MostListed} more" : "");

    [GeneratedRegex(@"([_.][^_.]+|\[[^\[\]]+\]|[0-9]+)$", RegexOptions.RightToLeft)]
    private static partial Regex Label();

    [GeneratedRegex(@"^(participant|player|group|subsession|session|z-Tree)\.")]
    private static partial Regex Qualified();

    private sealed record Family(string Stem, string[] Names);
}
