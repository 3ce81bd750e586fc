namespace AgentsSim.Regulator.Choosing;

/// <summary>What the user is told of a chosen target, in the terminal and in reports. Pure.</summary>
public static class GoalWords
{
    public const string AtRestOnly =
        "Spend, effort and caps hold at rest. On the way there play may pass them, though never the budget or the bounds.";

    private const int MostLimits = 12;

    public static IReadOnlyList<string> LimitHeader { get; } =
        ["Limit", "Allowed", "At the end", "Shadow price", "Passed by, steering", "Passed by, probing"];

    /// <summary>For a design from a log. None if its target was given.</summary>
    public static IEnumerable<string> Of(ControllerDesign design, IReadOnlyList<string> names)
    {
        if (design.Goal is not { } choice)
            yield break;
        ChosenTarget chosen = ChosenTarget.Of(design, round: 0)[0];
        yield return Headline(choice.Goal, chosen);
        yield return Binding(choice.Goal, chosen, names);
        if (choice.MarginCost > 0)
        {
            yield return $"The target keeps a margin of {Wording.Number(100 * choice.Margin)}% from the budget and the bounds, " +
                $"to leave room to steer. That costs the aim at most {Wording.Number(Wording.RoundUp(choice.MarginCost, 2))}.";
        }
    }

    /// <summary>For a run. None if it chose no target.</summary>
    public static IEnumerable<string> Of(RunSummary run, RegulatorSettings told, IReadOnlyList<string> names)
    {
        if (run.Goal?.Targets is not [.., var last] targets || told.EconomicGoalAt(last.Round) is not { } goal)
            yield break;
        yield return Headline(goal, last);
        if (targets.Count > 1)
        {
            yield return $"The regulator chose again in round {Wording.List([.. targets.Skip(1)], each => $"{each.Round}")} of " +
                $"steering. At its first target the aim was {Value(targets[0])}.";
        }
        yield return Binding(goal, last, names);
    }

    /// <summary>Rows under <see cref="LimitHeader"/>, those that were passed the furthest first if there are many.</summary>
    public static IEnumerable<string[]> LimitRows(GoalSummary goal)
    {
        static string Cell(double? value, int digits) => value is { } known ? Wording.Number(known, digits) : "-";
        IEnumerable<LimitSummary> shown = goal.Limits.Count > MostLimits
            ? goal.Limits.OrderByDescending(limit => limit.PassedBy).Take(MostLimits)
            : goal.Limits;
        return shown.Select(limit => new[]
        {
            limit.Name is { } name ? $"cap {Wording.Quote(name)}" : Wording.Key(limit.Limit),
            limit switch
            {
                { Min: null, Max: null } => "any",
                { Min: null } => $"at most {Cell(limit.Max, 6)}",
                { Max: null } => $"at least {Cell(limit.Min, 6)}",
                _ => $"{Cell(limit.Min, 6)} to {Cell(limit.Max, 6)}",
            },
            Cell(limit.AtEnd, 6),
            Cell(limit.Price, PriceDigits(goal.Targets[^1])),
            limit.PassedInRound is { } round ? $"{Cell(limit.PassedBy, 3)} in round {round}" : "0",
            Cell(limit.PassedWhileProbingBy, 3),
        });
    }

    private static string Value(ChosenTarget chosen) => chosen.Fit switch
    {
        FitGrade.Exact => Wording.Number(chosen.Value, 6),
        FitGrade.Close => $"about {Wording.Number(chosen.Value, 3)}",
        _ => $"roughly {Wording.Number(chosen.Value, 2)}",
    };

    private static int PriceDigits(ChosenTarget chosen) => chosen.Fit switch
    {
        FitGrade.Exact => 4,
        FitGrade.Close => 2,
        _ => 1,
    };

    private static string Headline(EconomicGoal goal, ChosenTarget chosen)
    {
        string aim = goal.Aim switch
        {
            Aim.Welfare => "welfare",
            Aim.Payoffs => "the sum of the payoffs",
            _ => "the total of the actions",
        };
        string doubt = chosen.Fit == FitGrade.Rough
            ? " That fit is rough. The best target for a fit gains from the fit's errors, so it promises too much on average."
            : "";
        return $"The target was chosen to {(goal.Minimize ? "minimize" : "maximize")} {aim}, which is " +
            $"{Value(chosen)} there. In the fitted game it meets the conditions for a global optimum.{doubt}";
    }

    private static string Binding(EconomicGoal goal, ChosenTarget chosen, IReadOnlyList<string> names)
    {
        string Describe(BindingLimit limit)
        {
            string side = limit.IsMax ? "max" : "min";
            string what = limit.Kind switch
            {
                LimitKind.Cap => $"the {side} of cap {Wording.Quote(goal.Caps[limit.Index].Name)}",
                LimitKind.Budget or LimitKind.Bounds => $"the {side} of agent {names[limit.Index]}'s {Wording.Key(limit.Kind)}",
                _ => Wording.Key(limit.Kind),
            };
            return $"{what} ({Wording.Number(limit.Price, PriceDigits(chosen))})";
        }

        // The limits on totals come first, since the agents' own may number thousands.
        BindingLimit[] ordered =
            [.. chosen.Binding.OrderByDescending(limit => limit.Kind).ThenByDescending(limit => limit.Price)];
        return ordered is []
            ? "No limit binds."
            : $"Binding limits, with what the aim gains for each unit by which one is eased: {Wording.List(ordered, Describe)}.";
    }
}
