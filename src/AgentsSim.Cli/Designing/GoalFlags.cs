using System.CommandLine;
using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Design;
using AgentsSim.Tables;
using static AgentsSim.Cli.Designing.LogFlags;

namespace AgentsSim.Cli.Designing;

/// <summary>A cap whose weights wait for the agents' names.</summary>
internal sealed record CapArgument(string Name, double Min, double Max, AgentValues? Weights);

/// <summary>A goal whose caps wait for the agents' names.</summary>
internal sealed record GoalArguments(EconomicGoal Goal, IReadOnlyList<CapArgument> Caps)
{
    public IEnumerable<AgentValues> Values => Caps.Select(cap => cap.Weights).OfType<AgentValues>();

    public EconomicGoal For(IReadOnlyList<string> names, TableOptions tables, Action<string> warn)
    {
        Cap CapOf(CapArgument cap)
        {
            // One table may hold the weights of several caps, each under its cap's name.
            string header = string.Concat(cap.Name.Where(char.IsLetterOrDigit)).ToLowerInvariant();
            var quantity = new AgentQuantity("weight", [header, "weight", "weights", "value"]);
            double[] weights = cap.Weights?.For(quantity, names, tables, warn) ?? [.. Enumerable.Repeat(1.0, names.Count)];
            var whole = new Cap(cap.Name, weights, cap.Min, cap.Max);
            return whole.FaultFor(names.Count) is { } fault
                ? throw new InputException($"The cap {Wording.Quote(cap.Name)} is unusable: {fault}.")
                : whole;
        }

        return Goal with { Caps = [.. Caps.Select(CapOf)] };
    }
}

/// <summary><c>--goal</c> and its limits, which stand in place of <c>--target</c>.</summary>
internal sealed class GoalFlags
{
    private const int MostCaps = 256;

    private readonly Option<string> goal = Flag("--goal", "AIM", "Choose the target that maximizes welfare, payoffs or total.");
    private readonly Option<bool> minimize = new("--minimize") { Description = "With --goal total: minimize it." };
    private readonly Option<string> spend = Flag("--spend", "B", "With --goal: the most money paid in a round at rest, Σ u·x.");
    private readonly Option<string> effort = Flag("--effort", "C", "With --goal: the most that Σ u² may be at rest.");
    private readonly Option<string[]> cap = new("--cap")
    {
        Description = "With --goal: the most that a weighted total of the actions may be, by a file or a list. Repeatable.",
        HelpName = "NAME=MAX[:WEIGHTS]",
    };
    private readonly Option<string[]> floor = new("--floor")
    {
        Description = "The same for the least that it may be.",
        HelpName = "NAME=MIN[:WEIGHTS]",
    };

    public Option[] All => [goal, minimize, spend, effort, cap, floor];

    /// <summary>Null if there is no <c>--goal</c>.</summary>
    public GoalArguments? Read(ParseResult parsed, Option<string> target)
    {
        if (parsed.GetValue(goal) is not { } aim)
        {
            return Array.Find(All, flag => parsed.GetResult(flag) is { Implicit: false }) is { } idle
                ? throw new InputException($"{idle.Name} is part of a goal. Give --goal too, or leave it out.")
                : null;
        }
        if (parsed.GetValue(target) is not null)
            throw new InputException("--goal chooses the target. Give either --goal or --target.");
        if (!Enum.GetNames<Aim>().Contains(aim, StringComparer.OrdinalIgnoreCase))
            throw new InputException($"--goal {Wording.Quote(aim)} is not an aim. Use welfare, payoffs or total.");
        var wanted = new EconomicGoal(Enum.Parse<Aim>(aim, ignoreCase: true))
        {
            Minimize = parsed.GetValue(minimize),
            Spend = Number(parsed, spend, "a finite number, such as 100", above: double.NegativeInfinity),
            Effort = Number(parsed, effort, "a finite number above 0, such as 500", above: 0),
        };
        if (wanted is { Minimize: true, Aim: not Aim.Total })
            throw new InputException("--minimize goes only with --goal total. Welfare and payoffs can only be maximized.");
        return new(wanted, Caps(parsed));
    }

    private static double? Number(ParseResult parsed, Option<string> flag, string wanted, double above) =>
        parsed.GetValue(flag) switch
        {
            null => null,
            var text when AgentValues.Numbers(text) is [double number] && double.IsFinite(number) && number > above => number,
            var text => throw new InputException($"{flag.Name} {Wording.Quote(text)} is not {wanted}."),
        };

    // A cap and a floor of one name limit one total.
    private CapArgument[] Caps(ParseResult parsed)
    {
        CapArgument[] sides =
        [
            .. (parsed.GetValue(cap) ?? []).Select(text => Side(cap, text)),
            .. (parsed.GetValue(floor) ?? []).Select(text => Side(floor, text)),
        ];
        if (sides.Length > MostCaps)
            throw new InputException($"There are {sides.Length} caps and floors, and there may be at most {MostCaps}.");
        return [.. sides.GroupBy(side => side.Name).Select(named => named.ToArray() switch
        {
            [var only] => only,
            [var upper, var lower] when double.IsFinite(upper.Max) && double.IsFinite(lower.Min)
                && (upper.Weights is null || lower.Weights is null) =>
                new CapArgument(named.Key, lower.Min, upper.Max, upper.Weights ?? lower.Weights),
            _ => throw new InputException(
                $"{Wording.Quote(named.Key)} is given too often. " +
                "A total may have one --cap, one --floor, and weights in one of them."),
        })];
    }

    private CapArgument Side(Option<string[]> flag, string text)
    {
        string[] named = text.Split('=', 2);
        string[] parts = named[^1].Split(':', 2);
        if (named.Length < 2 || string.IsNullOrWhiteSpace(named[0]) || AgentValues.Numbers(parts[0]) is not [double level]
            || !double.IsFinite(level))
        {
            throw new InputException(
                $"{flag.Name} {Wording.Quote(text)} is not a name and a finite limit. Write it as {flag.Name} emissions=40, or " +
                $"with each agent's weight as {flag.Name} emissions=40:weights.csv.");
        }
        AgentValues? weights = parts is [_, var source] ? AgentValues.Parse($"{flag.Name} {named[0]}", source) : null;
        return flag == cap
            ? new(named[0].Trim(), double.NegativeInfinity, level, weights)
            : new(named[0].Trim(), level, double.PositiveInfinity, weights);
    }
}
