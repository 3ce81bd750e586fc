using AgentsSim.Core;
using AgentsSim.Design.Tests.Support;
using CsCheck;
using MathNet.Numerics.LinearAlgebra;

namespace AgentsSim.Design.Tests.Sparse;

/// <summary>The certificate on a declared network, held against the true game.</summary>
public class SparseCertificateTests
{
    private static readonly Gen<(int, double, int, bool)> Games =
        Gen.Select(Gen.Int[3, 14], Gen.Double[0.3, 3], Gen.Int[1, 10_000], Gen.Bool);

    [Fact]
    public void An_exact_short_log_gives_sparse_gains_whose_certificate_is_true() =>
        Games.SampleSeeded((agents, radius, seed, weights) =>
        {
            KnownGame game = SparseGames.Varied(agents, radius, seed).InUnits(n => seed % 3 == 0 ? Math.Pow(10, n % 4) : 1);
            DesignOptions options = game.Knowing(weights);
            ProbeLog log = game.Planned(options, seed: seed);
            ControllerDesign design = Designer.Design(log, game.Target, options);

            game.Confirms(design);
            Assert.Equal(weights ? 9 : agents - 2 + 8, log.Rounds - (log.Episodes.Count - 1));
            Assert.Equal(options.Network.Sources.Length + agents, CompressedRows.Of(design.Kx).Weights.Length);
            Assert.True(design.StartCertified && Designer.Verify(design, log).Holds);
            Assert.InRange(game.RelativeError(game.Steer(design, 80).Last()), 0, 1e-9);
        }, count: 40);

    [Fact]
    public void Under_noise_the_true_game_lies_within_the_errors_and_a_certificate_is_true()
    {
        int certified = 0, refused = 0;
        Games.SampleSeeded((agents, radius, seed, weights) =>
        {
            KnownGame game = SparseGames.Varied(agents, radius / 2, seed);
            double noise = Math.Pow(10, -0.5 * (seed % 7));
            DesignOptions options = game.Knowing(weights) with { NoiseBound = noise };
            ProbeLog log = game.Planned(options, noise, seed);

            NetworkFit fit = NetworkFit.Of(DesignRequest.Of(log, game.Target, options, null, default));
            foreach ((int n, AgentResponse agent) in fit.Agents.Index())
            {
                Assert.True(agent.Fits);
                Assert.InRange(Math.Abs(agent.Response.Value - (1 / game.Q[n])), 0, agent.Response.Error);
                Assert.InRange(Math.Abs(agent.UStar.Value - game.UStar[n]), 0, agent.UStar.Error);
                foreach ((int i, int source) in agent.Heard.Index())
                    Assert.InRange(Math.Abs(agent.Couplings[i] - game.Coupling[n, source]), 0, agent.CouplingErrors[i]);
            }
            ControllerDesign design = Designer.Design(log, game.Target, options);
            _ = design.Certified ? certified++ : refused++;
            if (design.Certified)
                game.Confirms(design);
        }, count: 40);
        Assert.True(certified >= 20 && refused >= 3, $"{certified} certified, {refused} not");
    }

    [Fact]
    public void Changed_gains_pass_only_while_the_true_game_bears_them_out()
    {
        int passed = 0, rejected = 0;
        Games.SampleSeeded((agents, radius, seed, weights) =>
        {
            KnownGame game = SparseGames.Varied(agents, radius, seed);
            DesignOptions options = game.Knowing(weights);
            ProbeLog log = game.Planned(options, seed: seed);
            var model = SparseModel.Gather(DesignRequest.Of(log, game.Target, options, null, default));
            ControllerDesign design = SparseGains.Design(model);
            foreach (double factor in (double[])[0, 0.5, 0.9, 0.99, 1.001, 1.05, 1.5, 3])
            {
                ControllerDesign changed = model.Certify(design.WithLaw(
                    law => seed % 2 == 0 ? law with { Kx = law.Kx * factor } : law with { Kz = law.Kz * (factor + 0.01) }));
                _ = changed.Certified ? passed++ : rejected++;
                if (changed.Certified)
                    game.Confirms(changed);
                Matrix<double> loop = game.A + (game.B * changed.Kx.Append(changed.Kz));
                Assert.False(changed.Certified && KnownGame.Radius(loop) >= changed.Decay);
            }
        }, count: 15);
        Assert.True(passed >= 15 && rejected >= 45, $"{passed} passed, {rejected} rejected");
    }

    [Theory]
    [InlineData(50, 0.8, false, 0)]
    [InlineData(12, 1.1, true, 0)]
    [InlineData(8, 0.7, false, 1e-3)]
    public void Under_a_budget_a_short_log_gives_a_true_region(int agents, double radius, bool weights, double noise)
    {
        KnownGame game = KnownGame.Random(agents, radius);
        DesignOptions options = game.Knowing(weights) with { Budget = game.Budget(9), NoiseBound = noise > 0 ? noise : null };
        ProbeLog log = game.Probe(30, noise);
        ControllerDesign design = Designer.Design(log, game.Target, options);

        game.Confirms(design);
        Assert.Equal(2, design.Theorem);
        Assert.True(Designer.Verify(design, log).Holds);
        Assert.False(Designer.Verify(design.WithLaw(law => law with { Kz = law.Kz * 30 }), log).Holds);
        DesignException refusal =
            Assert.Throws<DesignException>(() => Designer.Design(log, game.Target, options with { Budget = game.Budget(1) }));
        Assert.Equal(DesignFailure.BudgetTooSmall, refusal.Reason);
    }

    [Fact]
    public void A_log_too_short_for_any_other_fit_gives_the_parameters_away()
    {
        KnownGame game = KnownGame.Random(40);
        ProbeLog log = game.Probe(9);
        ParameterEstimate found = ParameterEstimate.OnNetwork(log, game.Network(weights: true));

        Assert.Throws<DesignException>(() => ParameterEstimate.Of(log));
        Assert.True(found.IsExact && found.RepeatOn(game.Probe(6)).IsExact);
        Assert.All(Enumerable.Range(0, 40), n =>
        {
            Assert.Equal(game.Q[n], found.Q[n], 1e-9);
            Assert.Equal(game.D[n], found.D[n], 1e-9);
            Assert.Equal(game.Q[n] * game.Coupling[n, (n + 1) % 40], found.Coupling[n][(n + 1) % 40], 1e-9);
        });
    }

    [Fact]
    public void Responses_at_a_bound_are_left_out_and_only_a_region_is_certified()
    {
        KnownGame game = KnownGame.Random(10, radius: 0.6);
        Episode free = game.Probe(40).Episodes[0];
        double[] caps = [.. game.Target.Select(x => x + 2.5)];
        List<double[]> actions = [free.Actions[0]];
        foreach (double[] issued in free.Interventions)
            actions.Add([.. game.Step(actions[^1], issued).Zip(caps, Math.Min)]);
        var log = new ProbeLog(game.Probe(1).Names, [new(actions, free.Interventions)]);
        DesignOptions options = game.Knowing() with { Bounds = new([.. caps.Select(_ => double.NegativeInfinity)], caps) };

        Assert.False(Designer.Design(log, game.Target, game.Knowing()).Certified);
        ControllerDesign design = Designer.Design(log, game.Target, options);
        game.Confirms(design);
        Assert.Contains("region", design.Statement.Guarantees[0], StringComparison.Ordinal);
        Assert.True(Designer.Verify(design, log).Holds);
    }
}
