using System.Text.Json.Serialization;

namespace AgentsSim.Regulator.Recording;

/// <summary>
/// A goal as the brief holds it. A list of one number is for all agents. Without a target, the one before stays; without a
/// budget there is none, unless the goal keeps the one before.
/// </summary>
public sealed record StoredGoal(
    int Round, double[]? Target = null, StoredBrief.Limits? Budget = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] bool KeepsBudget = false)
{
    /// <summary>The limits of every cap, in the brief's order. Without them, those before stay.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<StoredCapLimits?>? Caps { get; init; }

    internal static StoredGoal[]? Of(RegulatorSettings settings) =>
        settings.Goals is [] ? null : [.. settings.Goals.Prepend(settings.FirstGoal).Zip(settings.Goals, After)];

    internal static StoredGoal SpelledOut(Goal goal) => new(goal.Round, goal.Target, LimitsOf(goal.Budget));

    internal static List<Goal> Restore(IEnumerable<StoredGoal?> stored, double[] target, Budget? budget, Cap[] caps)
    {
        int agents = target.Length;
        List<Goal> goals = [];
        foreach (StoredGoal goal in stored.OfType<StoredGoal>())
        {
            target = goal.Target ?? target;
            if (!goal.KeepsBudget)
                budget = goal.Budget is { } limits ? new(limits.Min, limits.Max) : null;
            if (goal.Caps is { } moved)
                caps = [.. caps.Select((cap, index) => moved.ElementAtOrDefault(index)?.On(cap) ?? cap)];
            goals.Add(new Goal(goal.Round, target, budget, agents) { Caps = caps }.Compact());
        }
        return goals;
    }

    private static StoredGoal After(Goal before, Goal goal)
    {
        Goal compact = goal.Compact();
        double[]? target = compact.HasTargetOf(before) ? null : compact.StoredTarget;
        bool keepsBudget = compact.StoredBudget is not null && compact.HasBudgetOf(before);
        return new(goal.Round, target, keepsBudget ? null : LimitsOf(compact.StoredBudget), keepsBudget)
        {
            Caps = goal.HasCapsOf(before) ? null : [.. goal.Caps.Select(StoredCapLimits.Of)],
        };
    }

    private static StoredBrief.Limits? LimitsOf(Budget? budget) => budget is null ? null : new(budget.Min, budget.Max);
}
