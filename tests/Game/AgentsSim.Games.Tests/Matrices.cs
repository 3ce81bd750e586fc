using AgentsSim.Core;
using MathNet.Numerics.LinearAlgebra;

namespace AgentsSim.Games.Tests;

internal static class Matrices
{
    public static Network Of(int agents, IEnumerable<(int From, int To, double Weight)> links)
    {
        var builder = new NetworkBuilder();
        foreach ((int from, int to, double weight) in links)
            builder.Add(from, to, weight);
        return builder.Build(new NumberedNames(agents));
    }

    public static Network Random(int agents, int links, int seed, double lowestWeight)
    {
        var random = new Random(seed);
        return Of(agents, Enumerable.Range(0, links)
            .Select(_ => (random.Next(agents), random.Next(agents), lowestWeight + (random.NextDouble() * (1 - lowestWeight)))));
    }

    public static Matrix<double> Dense(Network network) =>
        Matrix<double>.Build.Dense(network.Agents, network.Agents, (to, from) =>
        network.SourcesOf(to).IndexOf(from) is >= 0 and int link ? network.WeightsOf(to)[link] : 0);

    public static Game GameOn(Network network, double w) => new(
        network,
        [.. Enumerable.Range(0, network.Agents).Select(agent => 1 + (agent % 3 * 0.2))],
        [.. Enumerable.Repeat(w, network.Agents)],
        [.. Enumerable.Range(0, network.Agents).Select(agent => 5.0 + (agent % 7))],
        new double[network.Agents]);
}
