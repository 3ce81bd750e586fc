using AgentsSim.Common;

namespace AgentsSim.Design.Synthesis;

/// <summary>The largest games that the dense methods take on, and what a larger one would cost.</summary>
internal static class SizeLimits
{
    public const int MostAgents = 3000, MostAgentsWithBudget = 1500;

    // Measured at 1,000 agents on two cores. Time grows with N³ and memory with N².
    private const double Seconds = 8, SecondsWithBudget = 150, Gigabytes = 1.2;

    public static void Require(int agents, DesignOptions options)
    {
        bool budget = options.Budget is not null;
        int limit = budget ? MostAgentsWithBudget : MostAgents;
        if (agents <= limit)
            return;
        double thousands = agents / 1000.0, seconds = (budget ? SecondsWithBudget : Seconds) * Math.Pow(thousands, 3);
        throw new InputException(
            $"A dense design for {agents} agents would take {3L * agents + 1} rounds of data, about {Duration(seconds)} and " +
            $"{Wording.Number(Gigabytes * thousands * thousands, 2)} GB; the limit is {limit} agents{(budget ? " with a budget" : "")}. " +
            "Use method diagonal (--method diagonal, or regulator.design.method), which scales to millions but is not certified.");
    }

    private static string Duration(double seconds) => seconds switch
    {
        < 7200 => $"{Wording.Number(seconds / 60, 2)} minutes",
        < 172_800 => $"{Wording.Number(seconds / 3600, 2)} hours",
        _ => $"{Wording.Number(seconds / 86_400, 2)} days",
    };
}
