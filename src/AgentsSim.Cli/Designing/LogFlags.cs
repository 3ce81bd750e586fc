using System.CommandLine;
using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Tables;

namespace AgentsSim.Cli.Designing;

/// <summary>The flags that say where a user's log is and how to read it, for <c>design</c> and <c>audit</c>.</summary>
internal sealed class LogFlags
{
    private readonly Option<string> data = Flag("--data", "LOG", "The log, as a table: CSV, xlsx or Parquet, wide or long.");
    private readonly Option<string> actions =
        Flag("--actions", "FILE[:VARIABLE]", "Or the log as two matrices, in text, .npy or .mat: the actions.");
    private readonly Option<string> interventions =
        Flag("--interventions", "FILE[:VARIABLE]", "The matrix of the interventions.");
    private readonly Option<string> columns = Flag(
        "--columns", "ROLE=COLUMN,…", "Which column is the round, agent, action, intervention, episode or phase.");
    private readonly Option<string> where = Flag("--where", "COLUMN=VALUE,…", "Read only these rows, as in --where Group=1.");
    private readonly Option<bool> taxes =
        new("--taxes") { Description = "A positive intervention is a tax: in the log, the budget and the results." };
    private readonly Option<bool> sameRow =
        new("--same-row") { Description = "A row holds the action that its intervention caused, not the one before." };
    private readonly Option<string> dates = Flag("--dates", "ORDER", "dmy, mdy or ymd, for dates such as 01/02/2020.");
    private readonly Option<string> agentsIn =
        Flag("--agents-in", "SIDE", "rows or columns: where two matrices have the agents.");
    private readonly TableFlags tables;

    public LogFlags(Command command)
    {
        foreach (Option option in (Option[])[data, actions, interventions, .. HowToRead])
            command.Options.Add(option);
        tables = new(command);
    }

    private Option[] HowToRead => [columns, where, taxes, sameRow, dates, agentsIn];

    public bool Taxes(ParseResult parsed) => parsed.GetValue(taxes);

    /// <summary>Null if no flag names a log.</summary>
    public LogSource? Source(ParseResult parsed) =>
        (parsed.GetValue(data), parsed.GetValue(actions), parsed.GetValue(interventions)) switch
        {
            (null, null, null) => null,
            ({ } table, null, null) => new(table, Options(parsed)),
            (null, { } x, { } u) => new(x, Options(parsed), u),
            (null, _, _) => throw new InputException("--actions and --interventions go together. Give both."),
            _ => throw new InputException("Give the log either with --data, or with --actions and --interventions."),
        };

    public LogOptions Options(ParseResult parsed) => new()
    {
        Table = tables.Read(parsed),
        Columns = Roles(Pairs(parsed, columns, "round=Period,agent=Subject")),
        Where = Pairs(parsed, where, "Group=1"),
        SameRow = parsed.GetValue(sameRow),
        Dates = Choice<DateOrder>(dates.Name, parsed.GetValue(dates)),
        AgentsIn = Choice<MatrixSide>(agentsIn.Name, parsed.GetValue(agentsIn)),
    };

    /// <summary>The flags on how to read a log that were given.</summary>
    public IEnumerable<string> Given(ParseResult parsed) =>
        HowToRead.Concat(tables.All).Where(option => parsed.GetResult(option) is { Implicit: false }).Select(each => each.Name);

    public static Option<string> Flag(string name, string value, string description, bool required = false) =>
        new(name) { HelpName = value, Description = description, Required = required };

    private static T? Choice<T>(string flag, string? typed) where T : struct, Enum =>
        typed is null ? null
        : Enum.GetNames<T>().Contains(typed, StringComparer.OrdinalIgnoreCase) ? Enum.Parse<T>(typed, ignoreCase: true)
        : throw new InputException(
            $"{flag} takes {string.Join(", ", Enum.GetNames<T>()).ToLowerInvariant()}, but not {Wording.Quote(typed)}.");

    private static Dictionary<LogRole, string> Roles((string Role, string Column)[] pairs)
    {
        Dictionary<LogRole, string> roles = [];
        foreach ((string role, string column) in pairs)
        {
            if (!roles.TryAdd(Choice<LogRole>("--columns", role)!.Value, column) || column == "")
                throw new InputException($"--columns must give the {role} once: as one column, or as several joined by +.");
        }
        return roles;
    }

    private static (string, string)[] Pairs(ParseResult parsed, Option<string> flag, string example)
    {
        InputException Refusal(string part) =>
            new($"{flag.Name} cannot use {Wording.Quote(part)}. Write it as in {flag.Name} {example}.");
        return parsed.GetValue(flag) is { } typed ? ColumnSyntax.Parse(typed, Refusal) : [];
    }
}
