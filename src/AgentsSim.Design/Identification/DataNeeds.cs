namespace AgentsSim.Design.Identification;

/// <summary>How much data a design takes, and what to tell a user whose log falls short.</summary>
internal static class DataNeeds
{
    // Beside actions this much larger, the trace of an intervention is down to a few digits.
    private const double Overflowing = 1e9;

    /// <summary>
    /// A certificate from noisy data tightens with the log's length, until that is some ten times the unknowns.
    /// </summary>
    public static int RecommendedRounds(int agents, DesignOptions options) =>
        (int)Math.Min(int.MaxValue, options.NoiseBound > 0 ? Math.Max(400, 20L * agents) : 4L * agents + 20);

    /// <summary>The paper's data matrix has 3N rows, and a column for each round but an episode's first.</summary>
    public static void RequireEnough(Transition[] transitions, int agents)
    {
        int episodes = Math.Max(1, transitions.Count(each => !each.Continues)), needed = 3 * agents + episodes;
        if (transitions.Length >= needed)
            return;
        string held = Wording.Count(transitions.Length, "round") + (episodes > 1 ? $" in {episodes} episodes" : "");
        string rule = episodes > 1
            ? $"3 per agent and 1 per episode; {3 * agents + 1} in a single episode"
            : "3 per agent and 1 more";
        throw new DesignException(
            DesignFailure.TooLittleData,
            $"Too little data: the log holds {held}, and a design for {Wording.Count(agents, "agent")} needs " +
            $"at least {needed} rounds ({rule}), each an intervention with the actions before and after it. " +
            $"Probe for {Math.Max(needed, RecommendedRounds(agents, new()))} rounds or more.")
        { RoundsNeeded = needed };
    }

    public static DesignException Unexciting(Transition[] transitions, IReadOnlyList<string> names, ActionBounds? bounds)
    {
        int needed = 3 * names.Count + 1;
        string cause = AtBounds(transitions, names, bounds) ?? Diagnosis(transitions, names);
        return new(
            DesignFailure.UnexcitingData,
            $"The log is not exciting enough: {cause} A design for " +
            $"{Wording.Count(names.Count, "agent")} needs at least {needed} rounds in which each agent's " +
            "intervention varies on its own, at random for example.")
        { RoundsNeeded = needed };
    }

    private static string? AtBounds(Transition[] transitions, IReadOnlyList<string> names, ActionBounds? bounds)
    {
        (int agent, int[] held) = CensoredFit.AtBounds(transitions, bounds).Index().MaxBy(each => each.Item.Length);
        int free = transitions.Length - held.Length;
        return held.Length == 0 || free > (3 * names.Count) + 1
            ? null
            : $"agent {names[agent]} is off its bounds in only {Wording.Count(free, "round")}, and the others do not count.";
    }

    private static string Diagnosis(Transition[] transitions, IReadOnlyList<string> names)
    {
        int[] Steady(Func<Transition, double[]> values) =>
            [.. Enumerable.Range(0, names.Count).Where(n => !transitions.DistinctBy(each => values(each)[n]).Skip(1).Any())];

        if (Steady(each => each.Interventions) is [_, ..] unprobed)
            return $"the intervention never changes for agent {Wording.List(unprobed, n => names[n])}.";
        if (Steady(each => each.Next) is [_, ..] unmoved)
            return $"the action never changes for agent {Wording.List(unmoved, n => names[n])}.";
        double first = Spans.Largest(transitions[0].Next), largest = transitions.Max(each => Spans.Largest(each.Next));
        return largest > Overflowing * first
            ? $"the actions grow to {Wording.Number(largest, 2)}, where rounding hides the interventions. " +
              "The game seems unstable: probe it in short episodes, " +
              "each ended when an action passes a guard (regulator.probe.guard)."
            : "its interventions repeat, move together, follow from the actions, or are too small to show in them.";
    }
}
