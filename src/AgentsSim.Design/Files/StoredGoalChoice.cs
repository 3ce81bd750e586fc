using System.Text.Json.Serialization;
using AgentsSim.Design.Goals;

namespace AgentsSim.Design.Files;

/// <summary>The field <c>goal</c> of <c>design.json</c>. It names the aim as a scenario does.</summary>
internal sealed record StoredGoalChoice
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Aim? Maximize { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Aim? Minimize { get; init; }

    public required double Value { get; init; }

    public double? Spend { get; init; }

    public double? Effort { get; init; }

    public IReadOnlyList<CapKeys?> Caps { get; init; } = [];

    public IReadOnlyList<LimitKeys?> Binding { get; init; } = [];

    public double Margin { get; init; }

    public double MarginCost { get; init; }

    public StoredBudget? Budget { get; init; }

    public StoredBudget? Bounds { get; init; }

    public bool FitIsExact { get; init; }

    public required FitSource Fit { get; init; }

    public static StoredGoalChoice Of(GoalChoice choice, ArrayFolder arrays)
    {
        EconomicGoal goal = choice.Goal;
        StoredBudget Limits(string name, double[] min, double[] max) =>
            new(arrays.Put($"goal_{name}_min", min), arrays.Put($"goal_{name}_max", max));
        CapKeys KeysOf(Cap cap, int index) => new(cap.Name, arrays.Put($"cap_{index}", cap.Weights), cap.Min, cap.Max);
        string? NameOf(BindingLimit limit) => limit.Kind switch
        {
            LimitKind.Cap => goal.Caps[limit.Index].Name,
            LimitKind.Budget or LimitKind.Bounds => choice.Names?[limit.Index],
            _ => null,
        };
        return new()
        {
            Maximize = goal.Minimize ? null : goal.Aim,
            Minimize = goal.Minimize ? goal.Aim : null,
            Value = choice.Value,
            Spend = goal.Spend,
            Effort = goal.Effort,
            Caps = [.. goal.Caps.Select(KeysOf)],
            Binding =
            [
                .. choice.Binding.Select(limit =>
                    new LimitKeys(limit.Kind, limit.IsMax ? Side.Max : Side.Min, limit.Price, limit.Index, NameOf(limit))),
            ],
            Margin = choice.Margin,
            MarginCost = choice.MarginCost,
            Budget = choice.Budget is { } budget ? Limits("budget", budget.Min, budget.Max) : null,
            Bounds = choice.Bounds is { } bounds ? Limits("bounds", bounds.Min, bounds.Max) : null,
            FitIsExact = choice.FitIsExact,
            Fit = choice.Source,
        };
    }

    /// <exception cref="InputException">It is damaged.</exception>
    public GoalChoice Restore(ArrayFolder arrays, int agents)
    {
        if (Maximize is null == Minimize is null || Caps.Contains(null) || Binding.Contains(null))
            throw arrays.Damaged("goal should have either maximize or minimize, and no null among its caps and binding limits");
        double[] Each(StoredArray stored) => arrays.Vector("each list of the goal", stored, agents);
        var goal = new EconomicGoal((Maximize ?? Minimize)!.Value)
        {
            Minimize = Minimize is not null,
            Spend = Spend,
            Effort = Effort,
            Caps = [.. Caps.Select(cap => new Cap(cap!.Name, Each(cap.Weights), cap.Min, cap.Max))],
        };
        if (goal.FaultFor(agents) is { } fault)
            throw arrays.Damaged($"goal is malformed: {fault}");
        BindingLimit[] binding =
            [.. Binding.Select(each => new BindingLimit(each!.Limit, each.Index, each.Side == Side.Max, each.Price))];
        if (!binding.All(limit => limit.Index >= 0 && limit.Index < (limit.Kind == LimitKind.Cap ? Caps.Count : agents)))
            throw arrays.Damaged("a binding limit of the goal has the index of no agent or cap");
        if (Fit.FirstEpisode < 0 || Fit.MaxDelay < 0 || (Fit.MaxDelay > 0 && !DelayMethod.Takes(agents, Fit.MaxDelay)))
            throw arrays.Damaged("the goal's fit has an episode or a delay that no design has");
        return new(goal, Value, binding, Fit)
        {
            Margin = Margin,
            MarginCost = MarginCost,
            Budget = Budget is null ? null : new(Each(Budget.Min), Each(Budget.Max)),
            Bounds = Bounds is null ? null : new(Each(Bounds.Min), Each(Bounds.Max)),
            FitIsExact = FitIsExact,
        };
    }

    internal enum Side { Min, Max }

    internal sealed record CapKeys(string Name, StoredArray Weights, double Min, double Max);

    internal sealed record LimitKeys(LimitKind Limit, Side Side, double Price, int Index = 0, string? Name = null);
}
