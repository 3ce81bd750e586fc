namespace AgentsSim.Games.Eigenvalues;

/// <summary>Tarjan's algorithm, without recursion: a path may be a million agents long.</summary>
internal static class StrongComponents
{
    /// <summary>For each agent, the agent that stands for its strongly connected component.</summary>
    public static int[] Roots(Network network)
    {
        int agents = network.Agents, visited = 0;
        int[] order = new int[agents], lowest = new int[agents], roots = new int[agents];
        int[] nextLink = network.RowStarts[..agents];
        Array.Fill(roots, -1);
        Stack<int> path = new(), open = new();

        void Enter(int agent)
        {
            order[agent] = lowest[agent] = ++visited;
            path.Push(agent);
            open.Push(agent);
        }

        for (int start = 0; start < agents; start++)
        {
            if (order[start] == 0)
                Enter(start);
            while (path.TryPeek(out int agent))
            {
                if (nextLink[agent] < network.RowStarts[agent + 1])
                {
                    int source = network.Sources[nextLink[agent]++];
                    if (order[source] == 0)
                        Enter(source);
                    else if (roots[source] < 0)
                        lowest[agent] = Math.Min(lowest[agent], order[source]);
                    continue;
                }
                path.Pop();
                if (path.TryPeek(out int parent))
                    lowest[parent] = Math.Min(lowest[parent], lowest[agent]);
                while (lowest[agent] == order[agent] && roots[agent] < 0)
                    roots[open.Pop()] = agent;
            }
        }
        return roots;
    }
}
