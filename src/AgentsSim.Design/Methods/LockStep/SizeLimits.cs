namespace AgentsSim.Design.Methods;

/// <summary>The largest games that the dense methods take on, and what a larger one would cost.</summary>
internal static class SizeLimits
{
    public const int MostAgents = 3000, MostAgentsWithBudget = 1500;

    /// <summary>Shortcuts change the last bits of a design. Smaller games, which gain little, keep their trajectories.</summary>
    public const int MostAgentsWithoutShortcuts = 100;

    // Measured at 1,000 agents on two cores. Time grows with N³ and memory with N².
    private const double Seconds = 5, SecondsWithBudget = 70, Gigabytes = 1.2, GigabytesWithBudget = 3.3;

    private static double MachineGigabytes => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 1e9;

    /// <summary>The limit that a dense design for so many agents is past; null if it is within them.</summary>
    public static string? Obstacle(int agents, DesignOptions options)
    {
        bool budget = options.Budget is not null;
        int limit = budget ? MostAgentsWithBudget : MostAgents;
        if (agents > limit)
            return $"the limit is {limit} agents{(budget ? " with a budget" : "")}";
        return Memory(agents, budget) > Math.Max(1, MachineGigabytes)
            ? $"this machine has {Wording.Number(MachineGigabytes, 2)} GB"
            : null;
    }

    public static void Require(int agents, DesignOptions options)
    {
        bool budget = options.Budget is not null;
        string kind = budget ? " with a budget" : "";
        if (Obstacle(agents, options) is { } obstacle)
        {
            double seconds = (budget ? SecondsWithBudget : Seconds) * Math.Pow(agents / 1000.0, 3);
            throw new InputException(
                $"A dense design for {agents} agents would take {3L * agents + 1} rounds of data and about " +
                $"{Cost(seconds, Memory(agents, budget))}; {obstacle}. Use method diagonal (--method diagonal, " +
                "or regulator.design.method), which scales to millions.");
        }

        // Against noise, the SDP has as many unknowns as one with a budget.
        bool wide = budget || options.NoiseBound > 0;
        if (options.Method == DesignMethod.Sdp && agents > SdpCost.MostAgents(wide))
        {
            throw new InputException(
                $"An SDP for {agents} agents would take about " +
                $"{Cost(SdpCost.Seconds(agents, wide), SdpCost.Bytes(agents, wide) / 1e9)}; " +
                $"the limit is {SdpCost.MostAgents(wide)} agents{kind}. Use method structured (--method structured, " +
                "or regulator.design.method), which is certified too.");
        }
    }

    private static double Memory(int agents, bool budget) => (budget ? GigabytesWithBudget : Gigabytes) * agents * agents / 1e6;

    private static string Cost(double seconds, double gigabytes) => $"{Duration(seconds)} and {Wording.Number(gigabytes, 2)} GB";

    private static string Duration(double seconds) => seconds switch
    {
        < 120 => $"{Wording.Number(seconds, 2)} seconds",
        < 7200 => $"{Wording.Number(seconds / 60, 2)} minutes",
        < 172_800 => $"{Wording.Number(seconds / 3600, 2)} hours",
        _ => $"{Wording.Number(seconds / 86_400, 2)} days",
    };
}
