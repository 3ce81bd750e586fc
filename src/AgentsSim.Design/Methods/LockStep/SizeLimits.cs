namespace AgentsSim.Design.Methods;

/// <summary>The largest games that the dense methods take on, and what a larger one would cost.</summary>
internal static class SizeLimits
{
    public const int MostAgents = 3000, MostAgentsWithBudget = 1500;

    // Measured at 1,000 agents on two cores. Time grows with N³ and memory with N².
    private const double Seconds = 5, SecondsWithBudget = 70, Gigabytes = 1.2, GigabytesWithBudget = 3.3;

    private static double MachineGigabytes => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 1e9;

    public static void Require(int agents, DesignOptions options)
    {
        bool budget = options.Budget is not null;
        string kind = budget ? " with a budget" : "";
        int limit = budget ? MostAgentsWithBudget : MostAgents;
        double thousands = agents / 1000.0, gigabytes = (budget ? GigabytesWithBudget : Gigabytes) * thousands * thousands;
        if (agents > limit || (gigabytes > 1 && gigabytes > MachineGigabytes))
        {
            double seconds = (budget ? SecondsWithBudget : Seconds) * Math.Pow(thousands, 3);
            string obstacle = agents > limit
                ? $"the limit is {limit} agents{kind}"
                : $"this machine has {Wording.Number(MachineGigabytes, 2)} GB";
            throw new InputException(
                $"A dense design for {agents} agents would take {3L * agents + 1} rounds of data and about " +
                $"{Cost(seconds, gigabytes)}; {obstacle}. Use method diagonal (--method diagonal, " +
                "or regulator.design.method), which scales to millions but is not certified.");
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

    private static string Cost(double seconds, double gigabytes) => $"{Duration(seconds)} and {Wording.Number(gigabytes, 2)} GB";

    private static string Duration(double seconds) => seconds switch
    {
        < 120 => $"{Wording.Number(seconds, 2)} seconds",
        < 7200 => $"{Wording.Number(seconds / 60, 2)} minutes",
        < 172_800 => $"{Wording.Number(seconds / 3600, 2)} hours",
        _ => $"{Wording.Number(seconds / 86_400, 2)} days",
    };
}
