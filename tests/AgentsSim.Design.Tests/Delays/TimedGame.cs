using AgentsSim.Core;
using AgentsSim.Design.Tests.Support;

namespace AgentsSim.Design.Tests.Delays;

/// <summary>A known game under a timing, played by the plain recursion. It uses none of the product's models.</summary>
internal sealed record TimedGame(KnownGame Game)
{
    public Func<int, int, int> Neighbor { get; init; } = (_, _) => 0;
    public Func<int, int> Intervention { get; init; } = _ => 0;
    public Func<int, int> Observation { get; init; } = _ => 0;
    public double Activation { get; init; } = 1;
    public double Inertia { get; init; }
    public double Noise { get; init; }

    /// <summary>Each neighbor's message and each intervention is up to so many rounds later, drawn anew every round.</summary>
    public int Jitter { get; init; }

    public int Seed { get; init; } = 1;

    public TimedGame Delayed(int neighbor, int intervention, int observation = 0) =>
        this with { Neighbor = (_, _) => neighbor, Intervention = _ => intervention, Observation = _ => observation };

    /// <summary>Each link and each agent gets a delay of its own, from 0 to the given one.</summary>
    public TimedGame Drawn(int neighbor, int intervention, int observation = 0)
    {
        RandomKey key = RandomKey.FromSeed(Seed, "delays");
        return this with
        {
            Neighbor = (n, m) => key.Below(neighbor + 1, 0, n, m),
            Intervention = n => key.Below(intervention + 1, 1, n),
            Observation = n => key.Below(observation + 1, 2, n),
        };
    }

    /// <summary>
    /// Interventions uniform on ±2; each episode starts at 0 and ends when an observed action passes the guard.
    /// </summary>
    public ProbeLog Probe(int rounds, double guard = 1000)
    {
        RandomKey key = RandomKey.FromSeed(Seed, "probe");
        List<Episode> episodes = [];
        for (int round = 0; round < rounds;)
        {
            double[]? Next(double[] seen) => seen.Max(Math.Abs) > guard || ++round > rounds
                ? null
                : [.. seen.Select((_, n) => (4 * key.Unit(round, n)) - 2)];
            episodes.Add(Play(Next, episodes.Count).Seen);
        }
        return new(new NumberedNames(Game.Agents), episodes);
    }

    /// <summary>
    /// The rounds after which every action is within 1e-6 of the target for good; null if that does not happen.
    /// </summary>
    public int? Settling(ControllerDesign design, int rounds = 3000)
    {
        IController controller = design.CreateController();
        (int round, int calm) = (0, 0);
        double[]? Next(double[] seen)
        {
            double error = Error(seen);
            calm = error <= 1e-6 ? calm + 1 : 0;
            return calm > 25 || round++ > rounds || error > 1e12 ? null : controller.Intervene(seen);
        }
        List<double[]> actions = Play(Next, episode: -1).Actions;
        return calm > 25 ? actions.FindLastIndex(x => Error(x) > 1e-6) + 1 : null;
    }

    public (Episode Seen, List<double[]> Actions) Play(Func<double[], double[]?> intervene, int episode)
    {
        RandomKey key = RandomKey.FromSeed(Seed, $"timing {episode}");
        List<double[]> actions = [new double[Game.Agents]], seen = [], issued = [];
        for (int k = 0; ; k++)
        {
            double Past(int agent, int delay) => actions[Math.Max(0, k - delay)][agent];
            seen.Add([.. Game.Q.Select((_, n) => Past(n, Observation(n)))]);
            if (intervene(seen[^1]) is not { } u)
                return (new(seen, issued), actions);
            issued.Add(u);

            double Revised(int n)
            {
                int sent = k - Intervention(n) - key.Below(Jitter + 1, k, n, -1);
                double best = (Game.D[n] + (sent < 0 ? 0 : issued[sent][n])) / Game.Q[n];
                for (int m = 0; m < Game.Agents; m++)
                    best += Game.Coupling[n, m] * Past(m, Neighbor(n, m) + key.Below(Jitter + 1, k, n, m));
                return (Inertia * Past(n, 0)) + ((1 - Inertia) * (best + (Noise * ((2 * key.Unit(k, n, -2)) - 1))));
            }
            actions.Add([.. actions[k].Select((old, n) => key.Unit(k, n, -3) < Activation ? Revised(n) : old)]);
        }
    }

    private double Error(double[] x) => x.Select((action, n) => Math.Abs(action - Game.Target[n])).Max();
}
