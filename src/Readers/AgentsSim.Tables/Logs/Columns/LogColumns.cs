using System.Globalization;
using AgentsSim.Core;

namespace AgentsSim.Tables;

/// <summary>Which of a header's columns plays which role: as the user declared, else as its name says.</summary>
internal sealed class LogColumns(Table table, Header header, LogOptions options)
{
    private const string Nothing = "none";

    // The long keys are oTree's names, and NetLogo's [run number].
    private static readonly Dictionary<LogRole, string[]> Keys = new()
    {
        [LogRole.Round] = ["round", "rounds", "roundnumber", "subsessionroundnumber"],
        [LogRole.Agent] = ["agent", .. TargetFile.NameKeys, "subject", "subjectid", "participant", "participantidinsession"],
        [LogRole.Action] = ["action", "actions", "x", "playeraction", "playerx"],
        [LogRole.Intervention] = ["intervention", "interventions", "u", "playerintervention", "playeru"],
        [LogRole.Episode] = ["episode", "trial", "run", "runnumber"],
        [LogRole.Phase] = ["phase"],
    };

    private static readonly string[] SessionNames = ["session.code", ZTreeRows.Session, ZTreeRows.Treatment];

    public Table Table => table;

    public Header Header => header;

    public LogOptions Options => options;

    public SeriesColumns Series => field ??= SeriesColumns.Of(header, options);

    /// <summary>A row for each agent in each round.</summary>
    public bool IsLong => Has(LogRole.Agent) && Has(LogRole.Action) && Has(LogRole.Intervention);

    public bool Fits => IsLong || Series.HasBoth;

    /// <summary>The episodes are the sessions or treatments of an experiment, and nobody said that they are one game.</summary>
    public bool HasSessions => !IsDeclared(LogRole.Episode) && !Has(LogRole.Episode) && Sessions.Length > 0;

    private int[] Sessions => [.. SessionNames.Select(name => Array.IndexOf(header.Names, name)).Where(column => column >= 0)];

    // A column that the user gave one role is not taken for another.
    private HashSet<int> Taken => field ??= [.. options.Columns.Values.SelectMany(Parts).SelectMany(Matches)];

    public static bool IsUsualFor(LogRole role, string key) => Keys[role].Contains(key);

    public bool IsDeclared(LogRole role) => options.Columns.ContainsKey(role);

    public bool IsFree(int column) => !Taken.Contains(column);

    public bool Has(LogRole role) => options.Columns.TryGetValue(role, out string? declared)
        ? Parts(declared) is [_, ..] parts && parts.All(part => Matches(part).Length > 0)
        : UsualKey(role) is not null;

    /// <summary>Several columns may tell the round or the episode together.</summary>
    public int[] All(LogRole role) =>
        options.Columns.TryGetValue(role, out string? declared) ? Array.ConvertAll(Parts(declared), Named)
        : UsualKey(role) is { } key ? [header.Find(key)!.Value]
        : role == LogRole.Episode ? Sessions
        : [];

    public int? One(LogRole role) => All(role) switch
    {
        [] => null,
        [int column] => column,
        _ => throw table.Error($"--columns gives several columns for the {Word(role)}. Give it one."),
    };

    /// <summary>The one column that a name typed by the user stands for.</summary>
    public int Named(string name) => Matches(name) switch
    {
        [int column] => column,
        [] => throw table.Error(header.Line, ColumnAdvice.NoSuchColumn(name, header.Names)),
        var several => throw table.Error(header.Line, $"{Wording.Quote(name)} may be any of the columns " +
            $"{Wording.List(several, at => $"{at + 1} ({Wording.Quote(header.Names[at])})")}. Give its full name or its number."),
    };

    /// <summary>Refuses a declared column that is not there, or that has two roles.</summary>
    public void RequireDeclared()
    {
        IEnumerable<LogRole> roles = options.Columns.Keys
            .Where(role => IsLong || role is not (LogRole.Action or LogRole.Intervention));
        Dictionary<int, LogRole> given = [];
        foreach ((LogRole role, int column) in roles.SelectMany(role => All(role).Select(column => (role, column))))
        {
            if (!given.TryAdd(column, role))
            {
                throw table.Error(
                    $"--columns makes column {column + 1} the {Word(given[column])} and the {Word(role)}. Give each its own.");
            }
        }
    }

    /// <summary>Refuses a header whose names may stand above the wrong columns. Numbers leave no such doubt.</summary>
    public void RequireAligned()
    {
        if (options.Columns.Count > 0 && options.Columns.Values.All(column => column.All(char.IsAsciiDigit)))
            return;
        IEnumerable<int> used = IsLong
            ? Enum.GetValues<LogRole>().SelectMany(All)
            : [.. All(LogRole.Round), .. Series.Actions.Concat(Series.Interventions).Select(each => each.Column)];
        header.RequireAligned(used, "--columns round=1,agent=2,action=3,intervention=4");
    }

    public static string Word(LogRole role) => role.ToString().ToLowerInvariant();

    private string? UsualKey(LogRole role) =>
        Array.Find(Keys[role], key => Array.IndexOf(header.Keys, key) is >= 0 and var column && IsFree(column));

    private string[] Parts(string declared) =>
        header.Names.Contains(declared) ? [declared]
        : declared.Equals(Nothing, StringComparison.OrdinalIgnoreCase) ? []
        : declared.Split('+', StringSplitOptions.TrimEntries);

    // The exact name; else whatever its case and spacing; else without oTree's "player."; else a number from 1.
    private int[] Matches(string name)
    {
        string key = Header.KeyOf(name);
        bool isNumber = int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out int number);
        Func<int, bool>[] tests =
        [
            column => !isNumber && header.Names[column] == name,
            column => !isNumber && key != "" && header.Keys[column] == key,
            column => !isNumber && header.Names[column].EndsWith($".{name}", StringComparison.OrdinalIgnoreCase)
                && SeriesColumns.OTreeField(header.Names[column]) is null,
            // A cell that holds a number shows that this row is data, and no header.
            column => isNumber && column == number - 1 && !NumberText.IsNumber(header.Names[column]),
        ];
        return tests.Select(test => Enumerable.Range(0, header.Names.Length).Where(test).ToArray())
            .FirstOrDefault(found => found.Length > 0) ?? [];
    }
}
