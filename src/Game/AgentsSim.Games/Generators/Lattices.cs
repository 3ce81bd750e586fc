namespace AgentsSim.Games.Generators;

internal static class Lattices
{
    /// <summary>Each agent with the next <paramref name="reach"/> agents around a circle.</summary>
    public static IEnumerable<Pair> Ring(int agents, int reach) => agents <= 2
        ? Complete(agents)
        : Enumerable.Range(0, agents * reach)
            .Select(link => new Pair(link / reach, ((link / reach) + (link % reach) + 1) % agents));

    /// <summary>Filled row by row, without wrapping around; the last row may be short.</summary>
    public static IEnumerable<Pair> Grid(int agents, int columns)
    {
        for (int agent = 0; agent < agents; agent++)
        {
            if ((agent + 1) % columns != 0 && agent + 1 < agents)
                yield return new(agent, agent + 1);
            if (agent + columns < agents)
                yield return new(agent, agent + columns);
        }
    }

    public static IEnumerable<Pair> Complete(int agents) =>
        Enumerable.Range(0, agents).SelectMany(high => Enumerable.Range(0, high), (high, low) => new Pair(low, high));
}
