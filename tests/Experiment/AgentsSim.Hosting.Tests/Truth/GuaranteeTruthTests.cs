using AgentsSim.Common;
using AgentsSim.Games;
using AgentsSim.Games.Formulas;
using AgentsSim.Protocol.Settings;
using AgentsSim.Regulator;
using AgentsSim.Regulator.Recording;
using AgentsSim.Scenarios;
using MathNet.Numerics.LinearAlgebra;
using Xunit.Abstractions;

namespace AgentsSim.Hosting.Tests;

/// <summary>
/// Plays random games from both sides of every assumption, and holds each guarantee against dense eigenvalues, sampled
/// derivatives and the play itself. None of that uses the code of the check.
/// </summary>
[Trait("Speed", "Slow")]
public class GuaranteeTruthTests(HostFixture fixture, ITestOutputHelper output) : IClassFixture<HostFixture>
{
    private const int EventRound = 20;

    private static readonly IResponse[] Kinds =
    [
        Responses.Best,
        Responses.Best,
        new Formula("(d + u + w * 6 * tanh(s / 6)) / q", []),
        new Formula("x + 0.75 * (d + u + w*s - q*x)", []),
        new Formula("(d + u + w * (s + 0.2 * sin(s))) / q", []),
        new Formula("40 * tanh((d + u + w*s) / (40 * q))", []),
        new Formula("x + 0.2 * (d + u + w*s - q*x - 0.001 * x^3)", []),
        new Formula("(d + u + w * (s + tanh(4 * (s - 3)))) / q", []),
    ];

    [Fact]
    public async Task Every_guarantee_is_true_of_the_game()
    {
        int games = int.TryParse(Environment.GetEnvironmentVariable("AGENTSSIM_TRUTH_GAMES"), out int asked) ? asked : 120;
        List<ReasonKind?> verdicts = [];
        int unsettled = 0;
        for (int seed = 1; seed <= games; seed++)
        {
            Scenario scenario = Draw(seed);
            Deployment parts = Deployment.OnOneNode(scenario);
            Reason against = Judge.Decide(new Claim.RunIsGuaranteed(true, RunStatus.Converged, 0), parts.Facts).Against;
            verdicts.Add(against?.Kind);
            if (against is not null)
            {
                AssertDenialOfLinearGame(scenario, against);
                continue;
            }
            Played played = await fixture.PlayAsync(parts);
            Assert.True(played.Summary.Guaranteed, $"seed {seed}: {played.Summary.WhyNotGuaranteed}");
            Assert.True(scenario.Timing.Noise.AllEqual(0));
            AssertSlopesAlong(played, scenario);
            Assert.Empty(played.Summary.AtLimit);
            unsettled += played.Summary.Status == RunStatus.Converged ? 0 : 1;
        }

        int guaranteed = verdicts.Count(kind => kind is null);
        output.WriteLine($"{string.Join(", ", verdicts.CountBy(kind => $"{kind}"))}; {unsettled} runs did not settle");
        Assert.InRange(guaranteed, games / 5, games * 4 / 5);
        Assert.InRange(unsettled, 0, guaranteed / 50);
        ReasonKind[] denials =
            [ReasonKind.StrongCoupling, ReasonKind.UnsuitedResponse, ReasonKind.OutsideAssumptions, ReasonKind.BudgetTooSmall];
        Assert.All(denials, kind => Assert.Contains(kind, verdicts));
    }

    private static Scenario Draw(int seed)
    {
        var random = new Random(seed * 7919);
        bool OneIn(int many) => random.Next(many) == 0;
        int agents = random.Next(2, 9);
        Scenario scenario = Samples.Game(agents, seed, radius: 0.2 + random.NextDouble());
        Game game = scenario.Game;
        game = game with
        {
            Network = game.Network with { Weights = [.. game.Network.Weights.Select(weight => OneIn(4) ? -weight : weight)] },
            Response = Kinds[random.Next(Kinds.Length)],
            Bounds = OneIn(3) ? new(new double[agents], [.. Enumerable.Repeat(9.0, agents)]) : null,
        };
        double[] target = [.. scenario.Regulator.Target.Select((x, agent) => agent > 0 && OneIn(6) ? double.NaN : x)];
        scenario = scenario with
        {
            Game = game,
            Regulator = scenario.Regulator with { Policy = PolicyKind.SelfTuning, Target = target },
            Timing = OneIn(3) ? new() : Samples.Unruly with { Noise = PerAgent.All(OneIn(8) ? 1e-3 : 0) },
            Mask = OneIn(4) ? new(Epsilon: 1, Q: 0.1, W: 0.3, D: 1) : null,
            Steer = new(Rounds: 20_000),
            Hosting = HostingKind.Packed,
        };
        if (OneIn(4))
            scenario = scenario.Shocked(EventRound, "w", ShockKind.Scale, 3 * random.NextDouble(), agent: 0);
        double budget = OneIn(4) ? 4 : 16;
        return scenario.WithBudget(-budget, budget);
    }

    private static Game LastGame(Scenario scenario) => scenario.Events.At(
        EventRound, scenario.Game, scenario.Mask is { } mask ? agent => Masking.For(mask, scenario.MaskSecret, agent) : null);

    private static double Radius(Game game, double[] gains)
    {
        Matrix<double> coupling = Matrix<double>.Build.Dense(game.Agents, game.Agents);
        foreach (Link link in game.Network.EachLink())
            coupling[link.To, link.From] = Math.Abs(gains[link.To] * link.Weight);
        return coupling.Evd().EigenValues.Max(value => value.Magnitude);
    }

    // For the built-in response nothing is left open, and the coupling is blamed exactly where it is too strong.
    private static void AssertDenialOfLinearGame(Scenario scenario, Reason against)
    {
        Game game = LastGame(scenario);
        if (!game.HasPayoffs || !scenario.Timing.Noise.AllEqual(0))
            return;
        Assert.Equal(Radius(game, game.Gains()) >= 1 ? ReasonKind.StrongCoupling : ReasonKind.BudgetTooSmall, against.Kind);
    }

    // At the actions that were played, and at mixtures of them such as delays make, under any intervention in the budget.
    private static void AssertSlopesAlong(Played played, Scenario scenario)
    {
        const double Step = 1e-5;
        Game game = LastGame(scenario);
        RoundRecord[] rounds = [.. played.Steering.Take(60)];
        var random = new Random(1);
        double[] gains = new double[game.Agents];
        for (int agent = 0; agent < game.Agents; agent++)
        {
            double reach = double.IsNaN(scenario.Regulator.Target[agent]) ? 0 : scenario.Regulator.Design.Budget.Max[agent];
            double F(double x, double s, double u) => game.Response.Next(game.PayoffOf(agent), [], s, u, x);
            double q = double.PositiveInfinity;
            double w = 0;
            for (int sample = 0; sample < 200; sample++)
            {
                double[] heard = [.. game.Q.Select((_, other) => rounds[random.Next(rounds.Length)].Actions[other])];
                double x = heard[agent];
                double s = game.Network.Aggregate(agent, heard);
                double u = reach * ((2 * random.NextDouble()) - 1);
                double byX = (F(x + Step, s, u) - F(x - Step, s, u)) / (2 * Step);
                double byS = (F(x, s + Step, u) - F(x, s - Step, u)) / (2 * Step);
                double byU = (F(x, s, u + Step) - F(x, s, u - Step)) / (2 * Step);
                Assert.True(byX > -1e-8 && byX < 1 && byU > 0, $"seed {scenario.Seed}: slopes {byX} and {byU}");
                q = Math.Min(q, (1 - byX) / byU);
                w = Math.Max(w, Math.Abs(byS) / byU);
            }
            gains[agent] = w / q;
        }
        Assert.True(Radius(game, gains) < 1, $"seed {scenario.Seed}: the radius");
    }
}
