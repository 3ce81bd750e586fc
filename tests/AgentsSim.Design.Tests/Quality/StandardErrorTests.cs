using AgentsSim.Design.Diagnosis;
using AgentsSim.Design.Tests.Delays;
using AgentsSim.Design.Tests.Sparse;
using AgentsSim.Design.Tests.Support;
using MathNet.Numerics.LinearAlgebra;

namespace AgentsSim.Design.Tests.Quality;

/// <summary>Standard errors against the truth in many seeded logs, and held-out scores against a second fit.</summary>
[Trait("Speed", "Slow")]
public class StandardErrorTests
{
    private const int Agents = 4;
    private const double Noise = 0.1;

    private static readonly KnownGame Game = KnownGame.Random(Agents, radius: 0.5);

    [Fact]
    public void Those_of_a_dense_fit_cover_the_true_u_star() =>
        AssertCovers(seed => Deviations(Dense(Game.Probe(60, Noise, seed: seed))));

    [Fact]
    public void They_allow_for_a_shock_that_hits_all_agents_alike()
    {
        // With spillovers in B, the errors of several responses add up in each u*.
        Matrix<double> response = CreateMatrix.Dense(Agents, Agents, (n, m) => n == m ? 1 : -0.25);
        double[] uStar = [.. response.Solve(KnownGame.Vector(Game.Target) - (Game.Coupling * KnownGame.Vector(Game.Target)))];
        AssertCovers(seed =>
        {
            var random = new Random(seed);
            List<double[]> actions = [new double[Agents]];
            List<double[]> issued = [];
            while (issued.Count < 60)
            {
                issued.Add([.. uStar.Select(u => u + (4 * random.NextDouble()) - 2)]);
                double shock = Noise * (random.NextDouble() - 0.5);
                Vector<double> pull = Game.Coupling * KnownGame.Vector(actions[^1]);
                actions.Add([.. pull + (response * KnownGame.Vector(issued[^1])) + shock]);
            }
            FitStatistics fit = Dense(new(["a", "b", "c", "d"], [new(actions, issued)]));
            return fit.Agents.Select((agent, n) => (agent.UStar - uStar[n]) / agent.UStarError);
        }, logs: 1000);
    }

    [Fact]
    public void They_allow_for_the_responses_that_a_bound_cut_off()
    {
        double[] high = [.. Game.Target.Select((x, n) => x - (Game.UStar[n] / Game.Q[n]) - 0.2)];
        var bounds = new ActionBounds([.. high.Select(_ => double.NegativeInfinity)], high);
        AssertCovers(seed =>
        {
            var random = new Random(seed);
            List<double[]> actions = [new double[Agents]];
            List<double[]> issued = [];
            while (issued.Count < 100)
            {
                issued.Add([.. high.Select(_ => (4 * random.NextDouble()) - 2)]);
                double[] free = Game.Step(actions[^1], issued[^1]);
                actions.Add([.. free.Select((x, n) => Math.Min(high[n], x + (0.02 * (random.NextDouble() - 0.5))))]);
            }
            return Deviations(Dense(new(["a", "b", "c", "d"], [new(actions, issued)]), bounds));
        });
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Those_on_a_declared_network_cover_it(bool weights) => AssertCovers(seed =>
    {
        DesignRequest request = Request(Game.Probe(40, Noise, seed: seed), Game.Knowing(weights));
        return Deviations(NetworkStatistics.Of(NetworkFit.Of(request), request));
    });

    [Fact]
    public void Those_of_a_fit_with_delays_cover_it() => AssertCovers(seed =>
    {
        ProbeLog log = (new TimedGame(Game).Delayed(1, 1) with { Noise = 0.02, Seed = seed }).Probe(80);
        return Deviations(DelayFit.Of(log, maxDelay: 1, CancellationToken.None).Statistics(Game.Target));
    });

    [Theory]
    [InlineData(0, false)]
    [InlineData(0.4, false)]
    [InlineData(0.4, true)]
    public void Those_of_the_parameters_cover_q_and_d(double inertia, bool onNetwork)
    {
        ParameterEstimate Estimate(int seed)
        {
            ProbeLog log = (new TimedGame(Game) { Noise = Noise, Inertia = inertia, Seed = seed }).Probe(60);
            return onNetwork ? ParameterEstimate.OnNetwork(log, Game.Network(false)) : ParameterRegression.Of(log, default);
        }
        AssertCovers(seed => Estimate(seed) is var fit ? fit.Q.Select((q, n) => (q - Game.Q[n]) / fit.QStandardError[n]) : []);
        AssertCovers(seed => Estimate(seed) is var fit ? fit.D.Select((d, n) => (d - Game.D[n]) / fit.DStandardError[n]) : []);
    }

    [Theory]
    [InlineData(30, 7)]
    [InlineData(80, 20)]
    public void The_held_out_score_is_that_of_a_fit_to_the_earlier_rounds(int rounds, int heldOut)
    {
        ProbeLog log = Game.Probe(rounds, Noise);
        Episode play = log.Episodes[0];
        double Score(Func<int, int, double[]> regressors) => Math.Sqrt(Enumerable.Range(0, Agents).Average(n =>
        {
            int first = rounds - heldOut;
            Vector<double> weights = CreateMatrix.DenseOfRowArrays(Enumerable.Range(0, first).Select(k => regressors(k, n))).QR()
                .Solve(CreateVector.Dense(first, k => play.Actions[k + 1][n]));
            return Enumerable.Range(first, heldOut)
                .Average(k => Math.Pow(play.Actions[k + 1][n] - (weights * KnownGame.Vector(regressors(k, n))), 2));
        }));
        double noChange = Math.Sqrt(Enumerable.Range(rounds - heldOut, heldOut)
            .Average(k => play.Actions[k + 1].Zip(play.Actions[k], (next, now) => Math.Pow(next - now, 2)).Average()));

        FitQuality dense = Designer.Design(log, Game.Target).Fit;
        FitQuality sparse = Designer.Design(log, Game.Target, Game.Knowing()).Fit;
        FitQuality audit = ParameterRegression.Of(log, default).Fit;

        IEnumerable<double> Heard(int k, int n) => play.Actions[k].Where((_, m) => m == n || Game.Coupling[n, m] != 0);
        Assert.Equal(Score((k, _) => [1, .. play.Actions[k], .. play.Interventions[k]]), dense.HeldOutError.Value, 1e-9);
        Assert.Equal(Score((k, n) => [1, .. Heard(k, n), play.Interventions[k][n]]), sparse.HeldOutError.Value, 1e-9);
        Assert.Equal(Score((k, n) => [1, .. play.Actions[k], play.Interventions[k][n]]), audit.HeldOutError.Value, 1e-9);
        Assert.All([dense, sparse, audit], fit => Assert.Equal(heldOut, fit.HeldOutRounds));
        Assert.All([dense, sparse, audit], fit => Assert.Equal(noChange, fit.NoChangeError.Value, 1e-9));
    }

    [Fact]
    public void Every_method_that_fits_a_noisy_log_gives_them_and_an_exact_log_has_none()
    {
        DesignOptions[] methods = [new(), Game.Knowing(), new() { MaxDelay = 1 }, new() { Method = DesignMethod.Diagonal }];
        foreach (DesignOptions options in methods)
        {
            ControllerDesign noisy = Designer.Design(Game.Probe(80, 0.01), Game.Target, options);
            ControllerDesign exact = Designer.Design(Game.Probe(80), Game.Target, options);
            using var folder = new TempFolder();
            DesignFiles.Save(folder.Path, exact);

            Assert.All(Game.UStar, (u, n) => Assert.Equal(u, noisy.UStar[n], 4 * noisy.UStarStandardError[n]));
            Assert.InRange(noisy.UStarStandardError.Max(), 1e-4, 0.1);
            Assert.Null(noisy.Fit.WhyTooPoor);
            Assert.DoesNotMatch("u_star_standard_error|\"fit\":", File.ReadAllText(folder["design.json"]));
        }
    }

    [Fact]
    public void Noisy_holds_give_them_too()
    {
        var play = new RandomPlay(Game, new() { Activation = 0.7, WhileProbing = true }, Noise: 0.001);

        (ControllerDesign design, ProbeLog log) = play.Design(new() { NoiseBound = 0.001 });

        Assert.Equal(ProbeKind.Holds, log.Episodes[0].Probe);
        Assert.All(Game.UStar, (u, n) => Assert.Equal(u, design.UStar[n], 4 * design.UStarStandardError[n]));
        Assert.InRange(design.UStarStandardError.Max(), 1e-5, 0.01);
        Assert.True(Designer.Verify(design, log).Holds);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void They_are_stored_and_verified(bool onNetwork)
    {
        ProbeLog log = Game.Probe(80, 0.001);
        DesignOptions options = (onNetwork ? Game.Knowing() : new()) with { NoiseBound = 0.001 };
        ControllerDesign made = Designer.Design(log, Game.Target, options);
        using var folder = new TempFolder();
        DesignFiles.Save(folder.Path, made);

        ControllerDesign loaded = DesignFiles.Load(folder.Path);

        Assert.Equal(made.UStarStandardError, loaded.UStarStandardError);
        Assert.Equivalent(made.Fit, loaded.Fit);
        Assert.True(Designer.Verify(loaded, log).Holds);
        Assert.True(Designer.Verify(loaded with { UStarStandardError = null, Fit = null }, log).Holds);
        Assert.StartsWith("u_star_standard", Designer.Verify(loaded with { UStarStandardError = [0, 0, 0, 0] }, log).Reason);
        Assert.StartsWith("fit is not", Designer.Verify(loaded with { Fit = loaded.Fit with { HeldOutError = 0 } }, log).Reason);
    }

    private static DesignRequest Request(ProbeLog log, DesignOptions options) =>
        DesignRequest.Of(log, Game.Target, options, progress: null, CancellationToken.None);

    private static FitStatistics Dense(ProbeLog log, ActionBounds bounds = null) =>
        DenseStatistics.Of(CensoredFit.Of(Transition.Of(log), bounds, CancellationToken.None), Game.Target);

    private static IEnumerable<double> Deviations(FitStatistics fit) =>
        fit.Agents.Select((agent, n) => (agent.UStar - Game.UStar[n]) / agent.UStarError);

    // Errors that were too wide would cover too often, so both intervals are held from both sides.
    private static void AssertCovers(Func<int, IEnumerable<double>> deviations, int logs = 250)
    {
        double[] sizes = [.. Enumerable.Range(1, logs).SelectMany(deviations).Select(Math.Abs)];
        Assert.InRange(sizes.Average(size => size <= 1.96 ? 1.0 : 0), 0.92, 0.975);
        Assert.InRange(sizes.Average(size => size <= 1 ? 1.0 : 0), 0.62, 0.74);
    }
}
