using AgentsSim.Core;

namespace AgentsSim.Tables;

/// <summary>The layout with a row for each round, and the columns x_NAME and u_NAME for each agent.</summary>
internal static class WideLog
{
    public static bool Fits(Header header) =>
        Columns(header, "x", "action").Count > 0 && Columns(header, "u", "intervention").Count > 0;

    /// <summary>Has half of what is needed, which earns a more exact message.</summary>
    public static bool NearlyFits(Header header) =>
        Columns(header, "x", "action").Count + Columns(header, "u", "intervention").Count > 0;

    public static (IReadOnlyList<string> Names, List<LoggedRound> Rounds) Read(Table table, Header header, LogClock clock)
    {
        (string[] names, int[] actions, int[] interventions) = PairColumns(table, header);
        List<LoggedRound> rounds = [];
        using TableCursor row = table.Read(header);
        while (row.MoveNext())
        {
            if (!clock.Keeps(row))
                continue;
            // With no round numbers to show otherwise, a row of empty cells may be a round that was not observed.
            if (row.RowsPassed > 0 && !clock.HasRounds && rounds.Count > 0)
                rounds.Add(new(rounds[^1].Time, row.Line - 1, null, null));
            rounds.Add(clock.TimeOf(row) is { } time
                ? new(time, row.Line, Numbers(row, actions), Numbers(row, interventions))
                : new(new(rounds.LastOrDefault()?.Time.Stretch ?? 0, Round: null), row.Line, null, null));
        }
        return (names, rounds);
    }

    // A row too short to hold the numbers gets no array, so that memory stays in proportion to the file.
    private static double[]? Numbers(TableCursor row, int[] columns) =>
        row.Count < columns.Length ? null : Array.ConvertAll(columns, row.NumberOrNaN);

    private static (string[] Names, int[] Actions, int[] Interventions) PairColumns(Table table, Header header)
    {
        List<(string Name, int Column)> x = Columns(header, "x", "action"), u = Columns(header, "u", "intervention");
        IEnumerable<int> repeats = x.Except(x.DistinctBy(each => each.Name)).Concat(u.Except(u.DistinctBy(each => each.Name)))
            .Select(each => each.Column);
        if (repeats.Select(column => header.Names[column]).FirstOrDefault() is { } twice)
            throw table.Error(header.Line, $"two columns are named {Wording.Quote(twice)}. Rename or remove one.");
        string[] names = [.. x.Select(each => each.Name)], partners = [.. u.Select(each => each.Name)];
        var match = NameMatch.Of(names, partners);
        if (!match.IsComplete)
        {
            throw table.Error(header.Line, $"{match.Describe(partners, "the x_ columns", "the u_ columns")} " +
                "Each agent needs x_NAME for its actions and u_NAME for its interventions.");
        }
        List<long> ids = [.. names.Select(name => NumberText.TryParseId(name, out long id) ? id : -1)];
        if (!ids.Contains(-1) && !ids.SequenceEqual(ids.Order()))
        {
            table.Warn(
                header.Line, $"the agents stand in the order {Wording.List(names)}. A list of targets must follow that order.");
        }
        return (names, [.. x.Select(each => each.Column)], [.. match.Places.Select(place => u[place].Column)]);
    }

    private static List<(string Name, int Column)> Columns(Header header, string letter, string word) =>
    [
        .. header.Names
            .Select((name, column) => (Name: AgentAfter(name, word) ?? AgentAfter(name, letter) ?? "", Column: column))
            .Where(each => each.Name != ""),
    ];

    // Besides x_a: "X a" and x.a as spreadsheets and R respell it, x[a] and x1.
    private static string? AgentAfter(string name, string prefix) =>
        !name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase) ? null : name.AsSpan(prefix.Length).TrimStart() switch
        {
            ['_' or '.', .. var agent] => NameText.Clean(agent).ToString(),
            ['[' or '(', .. var agent, ']' or ')'] => NameText.Clean(agent).ToString(),
            [var first, ..] agent when char.IsAsciiDigit(first) || name[prefix.Length] == ' ' => NameText.Clean(agent).ToString(),
            _ => null,
        };
}
