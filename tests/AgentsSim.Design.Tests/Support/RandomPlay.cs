using AgentsSim.Core;
using AgentsSim.Design.Tests.Support;
using MathNet.Numerics.LinearAlgebra;

namespace AgentsSim.Design.Tests;

/// <summary>A known game under random timing. The bounds of <paramref name="Timing"/> are taken as its exact values.</summary>
internal sealed record RandomPlay(KnownGame Game, TimingBounds Timing, double Noise = 0)
{
    /// <summary>Follows the probe that the options call for, and designs from it.</summary>
    public (ControllerDesign Design, ProbeLog Log) Design(DesignOptions options)
    {
        options = options with { Timing = Timing };
        IProbePlan plan = Designer.PlanProbe(Game.Target, options, new(), seed: 1);
        RandomPlay probed = Timing.WhileProbing ? this : this with { Timing = new() };
        List<Episode> episodes = [];
        for (long round = 0; episodes.Count == 0 || !plan.IsComplete(episodes);)
        {
            List<double[]> actions = [], interventions = [];
            episodes.Add(new(actions, interventions));
            _ = probed.Play(new double[Game.Agents], episodes.Count, seen =>
            {
                actions.Add(seen);
                double[] next = plan.NextInterventions(episodes, round++);
                if (next is not null)
                    interventions.Add(next);
                return next;
            }).Count();
        }
        var log = new ProbeLog(new NumberedNames(Game.Agents), plan.Named(episodes));
        return (Designer.Design(log, Game.Target, options), log);
    }

    /// <summary>The actions of each round. Neighbor and intervention delays are drawn anew in every round.</summary>
    public IEnumerable<double[]> Play(double[] start, int seed, Func<double[], double[]> regulator)
    {
        (var random, int n) = (new Random(seed), Game.Agents);
        List<double[]> actions = [start], issued = [];
        double[,] heard = CreateMatrix.Dense(n, n, (_, m) => start[m]).ToArray(), coupling = Game.Coupling.ToArray();
        while (regulator(actions[Math.Max(0, actions.Count - 1 - Timing.ObservationDelay)]) is { } u)
        {
            issued.Add(u);
            double[] next = [.. actions[^1]];
            for (int agent = 0; agent < n; agent++)
            {
                int ordered = issued.Count - 1 - random.Next(Timing.InterventionDelay + 1);
                double best = ((Game.D[agent] + (ordered < 0 ? 0 : issued[ordered][agent])) / Game.Q[agent])
                    + (Noise * ((2 * random.NextDouble()) - 1));
                for (int m = 0; m < n; m++)
                {
                    if (random.NextDouble() >= Timing.Loss)
                        heard[agent, m] = actions[Math.Max(0, actions.Count - 1 - random.Next(Timing.NeighborDelay + 1))][m];
                    best += coupling[agent, m] * heard[agent, m];
                }
                if (random.NextDouble() < Timing.Activation)
                    next[agent] = (Timing.Inertia * next[agent]) + ((1 - Timing.Inertia) * best);
            }
            actions.Add(next);
            yield return next;
        }
    }

    /// <summary>
    /// The exact spectral radius of the second moments, away from the limits and with every delay at its bound. The state is x,
    /// z, the last value heard on each link, and the interventions on their way.
    /// </summary>
    public double MeanSquareRadius(ControllerDesign design)
    {
        (int n, int late) = (Game.Agents, Timing.InterventionDelay + Timing.ObservationDelay);
        (int To, int From, double Weight)[] links = Timing.Loss == 0
            ? []
            : [.. Game.Coupling.EnumerateIndexed().Where(link => link.Item3 != 0)];
        int queue = (2 * n) + links.Length, size = queue + (n * late);
        Matrix<double> unit = CreateMatrix.DenseIdentity<double>(size), x = unit.SubMatrix(0, n, 0, size),
            z = unit.SubMatrix(n, n, 0, size);
        Matrix<double> issued = (design.Kx * x) + (design.Kz * z), arrived = late == 0
            ? issued
            : unit.SubMatrix(size - n, n, 0, size);
        Matrix<double> moments = CreateMatrix.Dense<double>(size * size, size * size);
        for (int draws = 0; draws < 1 << (n + links.Length); draws++)
        {
            bool Happens(int draw) => ((draws >> draw) & 1) == 1;
            Matrix<double> step = unit.Clone(), pull = links.Length == 0 ? Game.Coupling * x : 0 * x;
            foreach ((int i, (int to, int from, double weight)) in links.Index())
            {
                step.SetRow((2 * n) + i, unit.Row(Happens(n + i) ? from : (2 * n) + i));
                pull.SetRow(to, pull.Row(to) + (weight * step.Row((2 * n) + i)));
            }
            foreach (int agent in Enumerable.Range(0, n).Where(Happens))
                step.SetRow(
                    agent, (Timing.Inertia * x.Row(agent))
                        + ((1 - Timing.Inertia) * (pull.Row(agent) + (arrived.Row(agent) / Game.Q[agent]))));
            step.SetSubMatrix(n, 0, z - x);
            for (int age = 0; age < late; age++)
                step.SetSubMatrix(queue + (n * age), 0, age == 0 ? issued : unit.SubMatrix(queue + (n * (age - 1)), n, 0, size));
            double chance = Enumerable.Range(0, n + links.Length).Aggregate(1.0, (product, draw) =>
                (product * (draw < n ? Timing.Activation : 1 - Timing.Loss)) is var p && Happens(draw) ? p : product - p);
            moments += chance * step.KroneckerProduct(step);
        }
        return moments.Evd().EigenValues.Max(value => value.Magnitude);
    }
}
