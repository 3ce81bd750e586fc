using AgentsSim.Design;
using AgentsSim.Games;
using AgentsSim.Scenarios;
using MathNet.Numerics.LinearAlgebra;

namespace AgentsSim.Hosting.Tests;

/// <summary>Random games with caps, and their prices by a method that has nothing in common with the regulator's.</summary>
internal static class PricedMarket
{
    /// <summary>One to three caps around the Nash totals: ceilings, floors and ranges, some of them slack.</summary>
    public static Scenario Random(int seed)
    {
        var random = new Random(seed);
        string timing = seed % 2 == 0 ? "{}" : "{activation: 0.6, loss: 0.2, intervention_delay: 2, neighbor_delay: 1}";
        string text = $$"""
            seed: {{seed}}
            hosting: packed
            game:
              q: {uniform: [0.8, 1.4]}
              w: {uniform: [-0.5, 0.4]}
              d: {uniform: [4, 9]}
              network: {generate: small-world, agents: {{random.Next(8, 30)}}, degree: 4, normalize: rows}
            timing: {{timing}}
            regulator:
              caps: [{name: a, weights: {uniform: [0, 2]}, max: 0}, {name: b, weights: {choice: [0, 1]}, max: 0},
                     {name: c, weights: {uniform: [-1, 1]}, max: 0}]
            """;
        Scenario scenario = new ScenarioSource(text, "random.yaml", "").Load([]);
        double[] nash = Equilibria.Nash(scenario.Game);
        Cap Placed(Cap cap)
        {
            double level = cap.Weights.Zip(nash, (weight, x) => weight * x).Sum() + (30 * (random.NextDouble() - 0.5));
            return random.Next(3) switch
            {
                0 => cap with { Max = level },
                1 => cap with { Min = level, Max = double.PositiveInfinity },
                _ => cap with { Min = level - 3, Max = level + 3 },
            };
        }
        Cap[] caps = [.. scenario.Regulator.Caps.Take(1 + (seed % 3)).Select(Placed)];
        return scenario with { Regulator = scenario.Regulator with { Caps = caps } };
    }

    /// <summary>Tries every choice of binding limits, and returns the quoted prices of the only one that fits.</summary>
    public static double[] Prices(Game game, IReadOnlyList<Cap> caps)
    {
        Matrix<double> rest = Matrix<double>.Build.Dense(
            game.Agents, game.Agents, (n, m) => n == m ? game.Q[n] : -game.W[n] * game.Network.WeightOf(m, n)).Inverse();
        Matrix<double> rows = Matrix<double>.Build.DenseOfRowArrays(caps.Select(cap => cap.Weights));
        Matrix<double> response = rows * rest * rows.Transpose();
        Vector<double> free = rows * rest * Vector<double>.Build.Dense(game.D);

        List<double[]> solutions = [];
        for (int choice = 0; choice < Math.Pow(3, caps.Count); choice++)
        {
            int[] sides = [.. caps.Select((_, j) => (choice / (int)Math.Pow(3, j) % 3) - 1)];
            double Limit(int j) => sides[j] > 0 ? caps[j].Max : caps[j].Min;
            Vector<double> excess = Vector<double>.Build.Dense(caps.Count, j => sides[j] == 0 ? 0 : free[j] - Limit(j));
            if (!excess.All(double.IsFinite))
                continue;
            Vector<double> taxes = response
                .MapIndexed((j, k, entry) => sides[j] * sides[k] != 0 ? entry : Convert.ToDouble(j == k))
                .Solve(excess);
            Vector<double> totals = free - (response * taxes);
            bool Fits(int j) => sides[j] == 0 ? totals[j] >= caps[j].Min && totals[j] <= caps[j].Max : sides[j] * taxes[j] > 0;
            if (Enumerable.Range(0, caps.Count).All(Fits))
                solutions.Add([.. taxes.Select((tax, j) => double.IsFinite(caps[j].Max) ? tax : -tax)]);
        }
        return Assert.Single(solutions);
    }
}
