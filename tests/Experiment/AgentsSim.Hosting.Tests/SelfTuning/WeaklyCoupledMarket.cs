using System.Text.Json;
using AgentsSim.Scenarios;
using MathNet.Numerics.LinearAlgebra;
using Keys = System.Collections.Generic.Dictionary<string, object>;

namespace AgentsSim.Hosting.Tests;

/// <summary>
/// A random weakly coupled game under the self-tuning law: signed, nonlinear, clipped, with very unequal q, from far starts, and
/// under every timing in rounds. Its budget holds u*.
/// </summary>
internal sealed class WeaklyCoupledMarket
{
    private const double Saturation = 4;

    private readonly Random random;
    private readonly int seed;
    private readonly int agents;
    private readonly Keys game = [];
    private readonly Keys timing = [];
    private readonly double[] target;

    public WeaklyCoupledMarket(int seed)
    {
        this.seed = seed;
        random = new(seed);
        agents = Pick(2, 3, 5, 8, 12, 20);
        target = Each(_ => Between(3, 8));
        UStar = Each(_ => Between(-5, 5));
        DrawGame();
        DrawTiming();
    }

    public double[] UStar { get; }

    public Scenario Load(params string[] sets)
    {
        var regulator = new { policy = "self_tuning", target, budget = 8 };
        string text = JsonSerializer.Serialize(
            new { seed, hosting = "packed", record = "summary", game, regulator, timing, steer = new { rounds = 20_000 } });
        return new ScenarioSource(text, $"market-{seed}.json", folder: "").Load(sets);
    }

    private void DrawGame()
    {
        double decades = Pick(0.1, 0.1, 1, 2);
        double[] q = Each(_ => Math.Pow(10, Between(-decades, decades)));
        Matrix<double> coupling = DrawCoupling();
        Vector<double> pull = coupling * CreateVector.Dense(target);
        if (Chance(0.3))
        {
            game["response"] = $"(w*{Saturation}*tanh(s/{Saturation}) + d + u)/q";
            pull = pull.Map(s => Saturation * Math.Tanh(s / Saturation));
        }
        game["q"] = q;
        game["w"] = q;
        game["d"] = Each(n => (q[n] * (target[n] - pull[n])) - UStar[n]);
        game["network"] = new { matrix = coupling.ToRowArrays() };
        if (Chance(0.3))
            game["bounds"] = Pick(new object[] { 0, null }, [2, 9]);
        if (Chance(0.3))
            game["x0"] = Pick(1e2, 1e4, 1e6);
    }

    private Matrix<double> DrawCoupling()
    {
        int sign = Pick(-1, 1, 0);
        double density = Pick(0.2, 0.5, 1);
        double Weight() => Between(0.1, 1) * (sign == 0 ? Pick(-1, 1) : sign);
        Matrix<double> links = CreateMatrix.Dense(
            agents, agents, (n, m) => m != n && (m == (n + 1) % agents || Chance(density)) ? Weight() : 0);
        return links * (Between(0.1, 0.95) / links.PointwiseAbs().Evd().EigenValues.Max(value => value.Magnitude));
    }

    private void DrawTiming()
    {
        object Delay() => Pick<object>(1, 2, 4, new { uniform = new[] { 0, 4 }, per = Pick("agent", "message") });
        Keys effects = new()
        {
            ["neighbor_delay"] = Delay(),
            ["intervention_delay"] = Delay(),
            ["observation_delay"] = Delay(),
            ["activation"] = Pick<object>(0.2, 0.5, 0.8, "round_robin", "one_at_a_time", Each(_ => Between(0.2, 1))),
            ["loss"] = Pick(0.1, 0.3, 0.6),
            ["inertia"] = Pick(0.2, 0.7),
        };
        foreach ((string key, object value) in effects)
        {
            if (Chance(0.4))
                timing[key] = value;
        }
    }

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

    private bool Chance(double chance) => random.NextDouble() < chance;

    private double Between(double low, double high) => low + ((high - low) * random.NextDouble());

    private double[] Each(Func<int, double> value) => [.. Enumerable.Range(0, agents).Select(value)];
}
