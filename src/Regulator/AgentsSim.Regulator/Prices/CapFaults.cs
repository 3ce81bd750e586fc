using AgentsSim.Core.SelfTuning;

namespace AgentsSim.Regulator.Prices;

/// <summary>What keeps the caps of a brief from being steered. Pure.</summary>
public static class CapFaults
{
    /// <summary>For a brief that was read from a file, and whose budgets are sound. Null if its caps are too.</summary>
    public static string? Of(RegulatorSettings told, IReadOnlyList<string> names)
    {
        Goal[] goals = [told.FirstGoal, .. told.Goals];
        string? fault = goals.SelectMany(goal => goal.Caps).Distinct()
            .Select(cap => cap.FaultFor(names.Count) is { } why ? $"the cap {Wording.Quote(cap.Name)} is unsound: {why}" : null)
            .FirstOrDefault(each => each is not null);
        if (fault is not null || !told.SteersByPrices)
            return fault;
        return goals.Where(goal => goal.Fits(names.Count))
            .Select(goal => ForPrices(goal, names)?.TrimEnd('.'))
            .FirstOrDefault(each => each is not null);
    }

    /// <summary>Why prices cannot steer while that goal stands, and the fix. Null if they can.</summary>
    public static string? ForPrices(Goal goal, IReadOnlyList<string> names)
    {
        if (Array.Exists(goal.Target, Targets.IsSet))
            return "there is a target, but this run is steered by prices. Move a cap instead, or give regulator.target too.";
        if (goal.Budget is not { } budget)
            return null;
        int agent = Enumerable.Range(0, names.Count).FirstOrDefault(each => budget.Min[each] > 0 || budget.Max[each] < 0, -1);
        return agent < 0 ? null : FormattableString.Invariant(
            $"the budget of agent {names[agent]} is [{budget.Min[agent]}, {budget.Max[agent]}], but prices begin at 0, ") +
            "and a cap that is slack costs nothing. Give a budget that holds 0.";
    }
}
