namespace AgentsSim.Design.Methods;

/// <summary>What a design by SDP takes. It is a formula, never a timing, so the same request is always treated alike.</summary>
internal static class SdpCost
{
    private const double Iterations = 15;
    private const double OperationsPerSecond = 5e10;

    /// <summary>The largest game that is attempted. Its Schur matrix takes up to 1 GB.</summary>
    public static int MostAgents(bool hasBudget) => hasBudget ? 50 : 75;

    /// <summary>Roughly, on two cores. It grows as N⁶.</summary>
    public static double Seconds(int agents, bool hasBudget)
    {
        double unknowns = Unknowns(agents, hasBudget);
        return Iterations * unknowns * unknowns * (unknowns / 3 + 300) / OperationsPerSecond;
    }

    public static double Bytes(int agents, bool hasBudget) => sizeof(double) * Math.Pow(Unknowns(agents, hasBudget), 2);

    // Under a budget, the unknown has between 2N and 3N rows, as more of the game's modes are slow.
    private static double Unknowns(int agents, bool hasBudget)
    {
        double rows = (hasBudget ? 2.5 : 2) * agents;
        return rows * (rows + 1) / 2;
    }
}
