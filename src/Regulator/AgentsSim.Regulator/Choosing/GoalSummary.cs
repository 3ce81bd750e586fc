using AgentsSim.Regulator.Rounds;

namespace AgentsSim.Regulator.Choosing;

/// <summary>What came of a run's economic goal: <c>goal</c> in <c>summary.json</c>.</summary>
/// <param name="Value">The aim at the last target, in the fitted game.</param>
/// <param name="Targets">Every target that was chosen, in order.</param>
/// <param name="Limits">Spend, effort and each cap.</param>
public sealed record GoalSummary(double Value, IReadOnlyList<ChosenTarget> Targets, IReadOnlyList<LimitSummary> Limits)
{
    /// <summary>Leaves a run without a goal, or one that chose no target, as it is.</summary>
    internal static RunSummary AddTo(RunSummary summary, RunState state, RegulatorSetup setup)
    {
        RegulatorSettings settings = setup.Brief.Settings;
        if (settings.EconomicGoalAt(state.SteerRounds - 1) is not { } goal)
            return summary;
        if (state.Chosen.At(state.SteerRounds - 1) is not { } last)
            return summary with { ProbeError = null };

        BindingLimit? BindingOf(TotalLimit limit) =>
            last.Binding.FirstOrDefault(each => each.Kind == limit.Kind && each.Index == limit.Index);
        LimitSummary Summarize(TotalLimit limit, LimitRecord record) => new(limit.Kind, BindingOf(limit)?.Price ?? 0)
        {
            Name = limit.Kind == LimitKind.Cap ? goal.Caps[limit.Index].Name : null,
            Min = Finite(limit.Min),
            Max = Finite(limit.Max),
            AtEnd = Finite(record.Last),
            PassedBy = record.PassedBy,
            PassedInRound = record.PassedIn,
            PassedWhileProbingBy = record.PassedWhileProbingBy,
        };

        ChosenTarget[] targets = [.. state.Chosen.TakeWhile(each => each.Round <= last.Round)];
        return summary with
        {
            Goal = new(last.Value, targets, [.. LimitWatch.LimitsOf(goal).Zip(state.Limits, Summarize)]),
            Warnings = [.. summary.Warnings, .. Outdated(state, last)],
        };
    }

    // A target that was chosen after an event may still rest on the game as it was before.
    private static IEnumerable<string> Outdated(RunState state, ChosenTarget last)
    {
        SteeringClaim? claim = state.Segment.Claim;
        bool hasLearned = state.LastEvent < last.Round && (claim?.Shift is not null || claim?.ProbedFrom >= state.LastEvent);
        if (state.LastEvent == Steering.NotYet || hasLearned)
            yield break;
        yield return $"The target does not allow for the event in round {state.LastEvent} of steering, and may no longer be " +
            "the best. The regulator learns of such an event only by measuring a shift in d, or by probing again under " +
            "regulator.adapt.";
    }

    private static double? Finite(double value) => double.IsFinite(value) ? value : null;
}

/// <summary>How a limit on a total stood at the end of a run, and how far play passed it before.</summary>
/// <param name="Limit">Spend, effort or cap.</param>
/// <param name="Price">Its shadow price at the last target; 0 if it does not bind there.</param>
public sealed record LimitSummary(LimitKind Limit, double Price)
{
    /// <summary>That of a cap.</summary>
    public string? Name { get; init; }

    public double? Min { get; init; }

    public double? Max { get; init; }

    public double? AtEnd { get; init; }

    /// <summary>The most by which a round of steering passed it, or 0.</summary>
    public double PassedBy { get; init; }

    public int? PassedInRound { get; init; }

    public double PassedWhileProbingBy { get; init; }
}
