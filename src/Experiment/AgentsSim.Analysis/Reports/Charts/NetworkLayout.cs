using OxyPlot;

namespace AgentsSim.Analysis.Reports;

/// <summary>The agents that a picture of a network shows, and their places in the square from −1 to 1.</summary>
internal sealed record NetworkLayout(int[] Agents, DataPoint[] Places)
{
    /// <summary>More agents than this make a tangle, so a larger network is shown by one neighborhood.</summary>
    public const int MostAgents = 120;

    private const int MostOnCircle = 12;
    private const int Sweeps = 250;

    /// <summary>The same network always gets the same layout.</summary>
    public static NetworkLayout Of(Network network)
    {
        int[] agents = network.Agents <= MostAgents ? [.. Enumerable.Range(0, network.Agents)] : Neighborhood(network);
        var places = new DataPoint[agents.Length];
        for (int k = 0; k < agents.Length; k++)
            places[k] = new(Math.Sin(Math.Tau * k / agents.Length), Math.Cos(Math.Tau * k / agents.Length));
        var layout = new NetworkLayout(agents, places);
        if (agents.Length > MostOnCircle)
            Relax(places, layout.Links(network, most: 8 * MostAgents));
        return layout;
    }

    /// <summary>The strongest links among the agents shown, by their positions in <see cref="Agents"/>.</summary>
    public List<Link> Links(Network network, int most)
    {
        List<Link> links = [];
        for (int to = 0; to < Agents.Length; to++)
        {
            for (int from = 0; from < Agents.Length; from++)
            {
                if (network.SourcesOf(Agents[to]).BinarySearch(Agents[from]) is >= 0 and int found)
                    links.Add(new(from, to, network.WeightsOf(Agents[to])[found]));
            }
        }
        return links.Count <= most ? links : [.. links.OrderByDescending(link => Math.Abs(link.Weight)).Take(most)];
    }

    // Breadth first from the agent who hears the most others; further starts fill the picture if its part is small.
    private static int[] Neighborhood(Network network)
    {
        int hub = Enumerable.Range(0, network.Agents).MaxBy(agent => network.SourcesOf(agent).Length);
        List<int> found = [hub];
        for (int next = 0, spare = 0; found.Count < MostAgents; next++)
        {
            for (; next == found.Count; spare++)
            {
                if (!found.Contains(spare))
                    found.Add(spare);
            }
            foreach (int source in network.SourcesOf(found[next]))
            {
                if (found.Count < MostAgents && !found.Contains(source))
                    found.Add(source);
            }
        }
        return [.. found];
    }

    // Fruchterman and Reingold: all agents repel, links attract, and a pull to the center keeps separate parts near.
    private static void Relax(DataPoint[] places, List<Link> links)
    {
        int count = places.Length;
        double ideal = 1.5 / Math.Sqrt(count);
        (double[] x, double[] y) = (Array.ConvertAll(places, place => place.X), Array.ConvertAll(places, place => place.Y));
        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            (double[] pushX, double[] pushY) = (Array.ConvertAll(x, at => -0.3 * at), Array.ConvertAll(y, at => -0.3 * at));
            void Push(int a, int b, bool attract)
            {
                (double dx, double dy) = (x[a] - x[b], y[a] - y[b]);
                double squared = (dx * dx) + (dy * dy) + 1e-9;
                double force = attract ? -0.5 * Math.Sqrt(squared) / ideal : ideal * ideal / squared;
                (pushX[a], pushY[a]) = (pushX[a] + (force * dx), pushY[a] + (force * dy));
                (pushX[b], pushY[b]) = (pushX[b] - (force * dx), pushY[b] - (force * dy));
            }
            for (int a = 0; a < count; a++)
            {
                for (int b = 0; b < a; b++)
                    Push(a, b, attract: false);
            }
            links.ForEach(link => Push(link.From, link.To, attract: true));
            double longestMove = 0.3 * (Sweeps - sweep) / Sweeps;
            for (int a = 0; a < count; a++)
            {
                double share = Math.Min(1, longestMove / (double.Hypot(pushX[a], pushY[a]) + 1e-12));
                (x[a], y[a]) = (x[a] + (share * pushX[a]), y[a] + (share * pushY[a]));
            }
        }
        (double left, double right, double bottom, double top) = (x.Min(), x.Max() + 1e-9, y.Min(), y.Max() + 1e-9);
        for (int a = 0; a < count; a++)
            places[a] = new((2 * (x[a] - left) / (right - left)) - 1, (2 * (y[a] - bottom) / (top - bottom)) - 1);
    }
}
