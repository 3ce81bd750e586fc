using System.Text.Json;
using MathNet.Numerics.LinearAlgebra;
using Keys = System.Collections.Generic.Dictionary<string, object>;

namespace AgentsSim.Hosting.Tests;

/// <summary>Draws a scenario, as text, from near and on both sides of the limits of every certificate.</summary>
internal sealed class RandomMarket
{
    private readonly Random random;
    private readonly int agents;
    private readonly double scale;
    private readonly double[] q, target, uStar;
    private readonly Matrix<double> coupling;
    private readonly Keys game = [], regulator = [], design = [], probe = [], timing = [];

    private RandomMarket(int seed)
    {
        random = new(seed);
        agents = Pick(2, 2, 3, 3, 4, 5, 6, 9);
        scale = Pick(1, 1, 1, 1, 1, 1e-3, 1e3, 1e6);
        double decades = Pick(0, 0.1, 0.1, 0.1, 1, 2);
        q = Each(_ => Math.Pow(10, Between(-decades, decades)));
        target = Each(_ => scale * Between(3, 8));
        uStar = Each(n => scale * Between(-1.5, 1.5) * Math.Min(1, q[n]));
        coupling = DrawCoupling();
    }

    public static string Draw(int seed) => new RandomMarket(seed).Describe(seed);

    private string Describe(int seed)
    {
        DrawGame();
        DrawTiming();
        DrawRegulator();
        bool changes = Chance(0.25);
        return JsonSerializer.Serialize(new
        {
            seed,
            record = "summary",
            game,
            regulator,
            timing,
            steer = new { rounds = changes ? 260 : 40 },
            events = changes ? DrawEvents() : [],
        });
    }

    // Equal weights give the exact cycles that random ones miss.
    private Matrix<double> DrawCoupling()
    {
        bool equal = Chance(0.3);
        int sign = Pick(-1, -1, 1, 0);
        double density = Pick(0.3, 0.6, 1);
        double Weight() => (equal ? 1 : Between(0.1, 1)) * (sign == 0 ? Pick(-1, 1) : sign);
        Matrix<double> links = CreateMatrix.Dense(
            agents, agents, (n, m) => m != n && (m == (n + 1) % agents || Chance(density)) ? Weight() : 0);
        double radius = Pick(0.2, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.97, 0.999, 1, 1.001, 1.1, 1.5);
        return links * (radius / links.PointwiseAbs().Evd().EigenValues.Max(value => value.Magnitude));
    }

    private void DrawGame()
    {
        Vector<double> pull = coupling * CreateVector.Dense(target);
        game["q"] = q;
        game["w"] = q;
        game["d"] = Each(n => (q[n] * (target[n] - pull[n])) - uStar[n]);
        game["network"] = new { matrix = coupling.ToRowArrays() };
        if (Chance(0.25))
        {
            double room = scale * Pick(0.3, 1.1, 2.9);
            game["bounds"] = Chance(0.5)
                ? new object[] { 0, null }
                : new { min = Each(n => target[n] - room), max = Each(n => target[n] + room) };
        }
        if (Chance(0.3))
            game["x0"] = Pick<object>(target, 1e4 * scale, 1e9 * scale);
    }

    private void DrawTiming()
    {
        object Delay() => Pick<object>(1, 1, 2, 4, new { uniform = new[] { 0, 2 }, per = Pick("agent", "message") });
        Keys effects = new()
        {
            ["neighbor_delay"] = Delay(),
            ["intervention_delay"] = Delay(),
            ["observation_delay"] = Delay(),
            ["activation"] = Pick<object>(0.4, 0.7, 0.9, "round_robin", "one_at_a_time", Each(_ => Between(0.4, 1))),
            ["loss"] = Pick(0.1, 0.5),
            ["inertia"] = Pick(0.2, 0.7),
        };
        string[] names = [.. effects.Keys];
        random.Shuffle(names);
        foreach (string name in names.Take(Pick(0, 0, 1, 1, 1, 2, 3)))
            timing[name] = effects[name];
        if (Chance(0.25))
            timing["during"] = "steering";
        if (!Chance(0.25))
            return;
        double noise = scale * Pick(1e-6, 1e-4, 1e-3, 1e-2);
        timing["noise"] = noise;
        design["noise_bound"] = noise * Pick(1, 1, 1, 3, 0.5);
    }

    private void DrawRegulator()
    {
        regulator["target"] = target;
        regulator["design"] = design;
        regulator["probe"] = probe;
        probe["range"] = new[] { -2 * scale, 2 * scale };
        if (Chance(0.4))
            regulator["budget"] = uStar.Max(Math.Abs) * Pick(0.999, 1.001, 1.5, 5, 50);
        if (Chance(0.2))
            regulator["knows"] = Pick("links", "weights");
        switch (random.Next(12))
        {
            case 0:
                design["method"] = "diagonal";
                break;
            case 1:
                design["max_delay"] = Pick(0, 1, 2, 4);
                break;
            case 2:
                design["objective"] = "speed";
                break;
            case 3 or 4:
                probe["restarts"] = false;
                break;
        }
    }

    private object[] DrawEvents()
    {
        regulator["adapt"] = Chance(0.6);
        string Agent() => $"{1 + random.Next(agents)}";
        object Event(int round) => random.Next(6) switch
        {
            0 or 1 => new { round, agents = new[] { Agent() }, add = new { d = scale * Pick(1e-5, 0.1, -0.5) } },
            2 => new { round, agents = new[] { Agent() }, scale = new { q = Pick(1.0001, 0.9, 1.5) } },
            3 => new { round, links = new[] { new object[] { "1", $"{2 + random.Next(agents - 1)}", Pick(0, 1e-4, 0.1) } } },
            4 => new { round, target = Each(n => target[n] + (scale * Between(-0.2, 0.2))) },
            _ => new { round, budget = uStar.Max(Math.Abs) * Pick(0.9, 2, 50) },
        };
        int[] rounds = [30, Pick(30, 31, 130), Pick(130, 200)];
        return [.. rounds.Take(Pick(1, 2, 3)).Select(Event)];
    }

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

    private bool Chance(double chance) => random.NextDouble() < chance;

    private double Between(double low, double high) => low + ((high - low) * random.NextDouble());

    private double[] Each(Func<int, double> value) => [.. Enumerable.Range(0, agents).Select(value)];
}
