namespace AgentsSim.Regulator;

/// <summary>The targets that the caller of <c>regulate</c> sets during play.</summary>
internal sealed class CallerGoals
{
    private readonly List<Goal> goals = [];
    private readonly Action changed;

    public CallerGoals(RegulatorBrief brief, Action changed)
    {
        Brief = brief with { Settings = brief.Settings with { Goals = goals, GoalsMayBeAdded = true } };
        this.changed = changed;
    }

    /// <summary>It holds this very list, so the machine, the policy and the files all see a goal once it is added.</summary>
    public RegulatorBrief Brief { get; }

    public bool BeginsAt(int round) => goals is [.., var last] && last.Round == round;

    /// <summary>A target that is changed again while probing replaces the one before, since neither was steered to.</summary>
    public void Set(int round, double[] target)
    {
        if (BeginsAt(round))
            goals.RemoveAt(goals.Count - 1);
        Goal current = Brief.Settings.GoalAt(round);
        if (!target.SequenceEqual(current.Target))
            goals.Add(new(round, target, current.Budget));
        changed();
    }
}
