using AgentsSim.Core;
using AgentsSim.Design.Tests.Support;
using MathNet.Numerics.LinearAlgebra;

namespace AgentsSim.Design.Tests.Sparse;

internal static class SparseGames
{
    /// <summary>Directed links of both signs, a hub, an isolated agent, and for even seeds inertia.</summary>
    public static KnownGame Varied(int agents, double radius, int seed)
    {
        RandomKey key = RandomKey.FromSeed(seed, "varied");
        bool Linked(int n, int m) =>
            n != m && Math.Max(n, m) < agents - 1 && (n == 0 || m == 0 || key.Unit(0, n, m) * agents < 2);
        double Weight(int n, int m) => (key.Unit(1, n, m) < 0.5 ? -1 : 1) * (0.1 + key.Unit(2, n, m));
        Matrix<double> links = CreateMatrix.Dense(agents, agents, (n, m) => Linked(n, m) ? Weight(n, m) : 0);
        Matrix<double> inertia = CreateMatrix.DenseDiagonal(agents, agents, n => seed % 2 == 0 ? 0.5 * key.Unit(3, n) : 0);
        KnownGame plain = KnownGame.Random(agents, seed: seed);
        return (plain with { Coupling = (links * (radius / KnownGame.Radius(links))) + inertia }).Holding(plain.UStar);
    }

    /// <summary>The game's network. Each row of weights has a factor of its own, as the private w and q give it.</summary>
    public static KnownNetwork Network(this KnownGame game, bool weights)
    {
        var rows = CompressedRows.Of(game.Coupling.MapIndexed((n, m, value) => n == m ? 0 : value * (2 + n)));
        return new(rows.RowStarts, rows.Sources, weights ? rows.Weights : null);
    }

    public static DesignOptions Knowing(this KnownGame game, bool weights = false) => new() { Network = game.Network(weights) };

    /// <summary>Plays the probe that the method plans.</summary>
    public static ProbeLog Planned(this KnownGame game, DesignOptions options, double noise = 0, int seed = 1)
    {
        IProbePlan plan = Designer.PlanProbe(game.Target, options, new(), (ulong)seed);
        RandomKey errors = RandomKey.FromSeed(seed, "noise");
        List<Episode> episodes = [];
        for (long round = 0; episodes.Count == 0 || !plan.IsComplete(episodes);)
        {
            List<double[]> actions = [new double[game.Agents]], interventions = [];
            episodes.Add(new(actions, interventions));
            while (plan.NextInterventions(episodes, round++) is { } issued)
            {
                interventions.Add(issued);
                double[] exact = game.Step(actions[^1], issued);
                actions.Add([.. exact.Select((x, n) => x + (noise * ((2 * errors.Unit(round, n)) - 1)))]);
            }
        }
        return new(new NumberedNames(game.Agents), episodes);
    }
}
