namespace AgentsSim.Regulator;

/// <summary>
/// The target, the budget and the caps from a round of steering on. u(Round) is the first intervention made for them.
/// </summary>
public sealed class Goal
{
    private readonly CompactValues target;
    private readonly Limits? limits;

    public Goal(int round, double[] target, Budget? budget) : this(round, target, budget, target.Length)
    {
    }

    /// <summary>The target and each side of the budget may be one number for all <paramref name="agents"/>.</summary>
    public Goal(int round, double[] target, Budget? budget, int agents)
        : this(round, new(target, agents), budget is null ? null : new Limits(new(budget.Min, agents), new(budget.Max, agents)))
    {
    }

    private Goal(int round, CompactValues target, Limits? limits)
    {
        Round = round;
        this.target = target;
        this.limits = limits;
    }

    public int Round { get; }

    public double[] Target => target.Each;

    public Budget? Budget => limits is null ? null : new(limits.Min.Each, limits.Max.Each);

    /// <summary>An event moves only the limits, so all goals of a run share their caps' names and weights.</summary>
    public IReadOnlyList<Cap> Caps { get; init; } = [];

    internal double[] StoredTarget => target.Stored;

    internal Budget? StoredBudget => limits is null ? null : new(limits.Min.Stored, limits.Max.Stored);

    /// <summary>The same goal, which stores a number that all agents share only once.</summary>
    public Goal Compact() =>
        new(Round, target.Compact(), limits is null ? null : new Limits(limits.Min.Compact(), limits.Max.Compact()))
        {
            Caps = Caps,
        };

    public bool HasCapsOf(Goal other) => Caps.SequenceEqual(other.Caps);

    public bool HasTargetOf(Goal other) => target.IsSameAs(other.target);

    public bool HasBudgetOf(Goal other) => limits is null || other.limits is null
        ? limits == other.limits
        : limits.Min.IsSameAs(other.limits.Min) && limits.Max.IsSameAs(other.limits.Max);

    /// <summary>Whether it has a value for each of so many agents, which one from a damaged file may not.</summary>
    public bool Fits(int agents) =>
        target.Count == agents && (limits is null || (limits.Min.Count == agents && limits.Max.Count == agents));

    private sealed record Limits(CompactValues Min, CompactValues Max);
}
