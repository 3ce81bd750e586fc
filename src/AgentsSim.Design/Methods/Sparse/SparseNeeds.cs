namespace AgentsSim.Design.Methods;

/// <summary>The rounds that a design on a declared network takes, the largest that it takes on, and what to say beyond.</summary>
internal static class SparseNeeds
{
    // Among a million agents, some would be barely determined by fewer.
    private const int SpareRounds = 5;

    // Under a minute of fitting on two cores, and 1.6 GB of log.
    private const double MostWork = 3e10, MostLoggedActions = 1e8;

    /// <summary>Under noise, the bound on the fit's error is near its best at three times the unknowns.</summary>
    public static int RecommendedRounds(DesignOptions options) =>
        options.Network!.MostUnknowns() is var unknowns && options.NoiseBound > 0 ? (3 * unknowns) + 20 : unknowns + SpareRounds;

    /// <summary>The cost of fitting one round, up to a factor.</summary>
    public static double Effort(KnownNetwork network) =>
        Enumerable.Range(0, network.RowStarts.Length - 1).Sum(n => Math.Pow(network.Unknowns(n), 2));

    /// <summary>Why the game is too large, and what would do; null if it is not.</summary>
    public static string? Obstacle(int agents, DesignOptions options)
    {
        KnownNetwork network = options.Network!;
        if ((options.Budget is not null || options.Bounds is not null) && SizeLimits.Obstacle(agents, options) is { } dense)
        {
            string limits = options.Budget is null ? "bounds" : "budget";
            return $"With the {limits}, only a region can be certified, and that takes dense matrices even on a known " +
                $"network. The game has {agents} agents; {dense}. Leave out the {limits}, or for a stable game use method " +
                "diagonal (--method diagonal, or regulator.design.method).";
        }
        int rounds = RecommendedRounds(options);
        if (network.Weights is not null || (rounds * Effort(network) <= MostWork && (double)rounds * agents <= MostLoggedActions))
            return null;
        return $"Knowing only the links is too costly here: an agent hears {network.MostUnknowns() - 3} others, so the fit " +
            $"would take {rounds} rounds of all {agents} agents and {Wording.Number(rounds * Effort(network), 2)} steps " +
            $"(the limits are {MostLoggedActions:0e0} logged actions and {MostWork:0e0} steps). Declare the weights too " +
            "(--knows weights, or regulator.knows), and a handful of rounds will do at any degree.";
    }

    /// <summary>A round from actions that were seen before, as after a restart, is no further test of the links.</summary>
    public static bool HasEnough(Transition[] rounds, int unknowns) =>
        DistinctStarts(rounds, unknowns + AgentRegression.LeastSpareRounds) == unknowns + AgentRegression.LeastSpareRounds;

    public static void RequireEnough(DesignRequest request, Transition[] rounds)
    {
        KnownNetwork network = request.Options.Network!;
        int needed = network.MostUnknowns() + AgentRegression.LeastSpareRounds, distinct = DistinctStarts(rounds, needed);
        if (distinct == needed)
            return;
        int[] lacking = [.. Enumerable.Range(0, request.Agents)
            .Where(n => network.Unknowns(n) + AgentRegression.LeastSpareRounds > distinct).OrderByDescending(network.Unknowns)];
        string repeats = distinct < rounds.Length ? $", of which {distinct} start from different actions" : "";
        string fewer = network.Weights is null && network.MostUnknowns() > 4
            ? $" With the weights declared too (--knows weights, or regulator.knows), {4 + AgentRegression.LeastSpareRounds} do."
            : "";
        throw new DesignException(
            DesignFailure.TooLittleData,
            $"Too little data: the log holds {Wording.Count(rounds.Length, "round")}{repeats}, which is too few for agent " +
            $"{Wording.List(lacking, n => request.Log.Names[n])}. With the {network.Knows} known, it takes {needed}: " +
            $"{network.MostUnknowns()} to fit agent {request.Log.Names[lacking[0]]}, who hears " +
            $"{Wording.Count(network.SourcesOf(lacking[0]).Length, "other")}, and {AgentRegression.LeastSpareRounds} to test " +
            $"the fit.{fewer}")
        { RoundsNeeded = needed + rounds.Length - distinct };
    }

    public static DesignException Unexciting(DesignRequest request, int[] agents) => new(
        DesignFailure.UnexcitingData,
        $"The log is not exciting enough for agent {Wording.List(agents, n => request.Log.Names[n])}: it does not tell apart " +
        "the effects of the agent's intervention, its last action and its neighbors' actions" +
        (request.Options.Bounds is null ? "" : ", in the rounds in which it stood inside its bounds") +
        ". Let each agent's intervention vary on its own, at random for example.");

    private static int DistinctStarts(Transition[] rounds, int most)
    {
        List<double[]> seen = [];
        foreach (Transition round in rounds.TakeWhile(_ => seen.Count < most))
        {
            if (!seen.Exists(actions => actions.AsSpan().SequenceEqual(round.Actions)))
                seen.Add(round.Actions);
        }
        return seen.Count;
    }
}
