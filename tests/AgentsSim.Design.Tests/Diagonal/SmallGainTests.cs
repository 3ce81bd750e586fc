using AgentsSim.Design.Tests.Support;
using CsCheck;
using MathNet.Numerics.LinearAlgebra;

namespace AgentsSim.Design.Tests;

public class SmallGainTests
{
    private static readonly DesignOptions Diagonal = new() { Method = DesignMethod.Diagonal };

    private static readonly Gen<TimingBounds> Timings = Gen.Select(
        Gen.Double[0.3, 1], Gen.Double[0, 0.5], Gen.Int[0, 2].Select(step => 0.35 * step),
        Gen.Int[0, 1], Gen.Int[0, 1], Gen.Int[0, 3], Gen.Bool,
        (activation, inertia, loss, late, seen, neighbor, always) => new TimingBounds
        {
            Activation = activation,
            Inertia = inertia,
            Loss = loss,
            InterventionDelay = late,
            ObservationDelay = seen,
            NeighborDelay = neighbor,
            VaryingDelays = true,
            WhileProbing = always,
        });

    [Fact]
    public void Gains_at_the_very_limit_are_stable_in_mean_square_and_those_past_it_are_rejected() =>
        Gen.Select(Timings, Gen.Double[0.1, 0.95], Gen.Int[1, 1000], Gen.Bool).SampleSeeded((timing, radius, seed, complements) =>
        {
            KnownGame game = KnownGame.Random(2, radius, seed);
            var play = new RandomPlay(complements ? game with { Coupling = -game.Coupling } : game, timing);
            (ControllerDesign design, ProbeLog log) = play.Design(Diagonal);

            Assert.Null(Designer.Verify(Scaled(design, 1.998), log).Reason);
            Assert.InRange(play.MeanSquareRadius(Scaled(design, 1.998)), 0, 1 - 1e-9);
            Assert.Contains(
                "small-gain inequality", Designer.Verify(Scaled(design, 2.002), log).Reason, StringComparison.Ordinal);
        }, count: 25);

    [Fact]
    public void Play_converges_from_far_away_under_a_tight_budget() =>
        Gen.Select(Timings, Gen.Int[2, 6], Gen.Int[1, 1000]).SampleSeeded((timing, agents, seed) =>
        {
            var play = new RandomPlay(KnownGame.Random(agents, 0.8, seed), timing);
            double[] uStar = play.Game.UStar;
            var budget =
                new Budget([.. uStar.Select(u => Math.Min(-1, u - 0.01))], [.. uStar.Select(u => Math.Max(1, u + 0.01))]);
            ControllerDesign design = play.Design(Diagonal with { Budget = budget }).Design;
            IController controller = design.CreateController();

            Assert.True(design.StartCertified, design.WhyNotCertified);
            Assert.All(uStar.Index(), u =>
                Assert.InRange(Math.Abs(design.UStar[u.Index] - u.Item), 0, Math.Min(1e-6, design.UStarError[u.Index])));
            Assert.InRange(((SmallGainCertificate)design.Certificate).Reading.Bound, 0.8, 0.83);
            Assert.Contains(
                play.Play([.. uStar.Select(u => 1e4 * u)], seed, x => controller.Intervene(x)).Take(30_000), x =>
                    play.Game.RelativeError(x) < 1e-9);
        }, count: 15);

    [Fact]
    public void Under_declared_noise_the_long_run_error_keeps_its_bound() =>
        Gen.Select(Timings, Gen.Int[2, 5], Gen.Int[1, 1000]).SampleSeeded((timing, agents, seed) =>
        {
            const double Noise = 0.003;
            var play = new RandomPlay(KnownGame.Random(agents, 0.6, seed), timing, Noise);
            ControllerDesign design = play.Design(Diagonal with { NoiseBound = Noise }).Design;
            Assert.True(design.Certified, design.WhyNotCertified);
            double level = ((SmallGainCertificate)design.Certificate).NoiseLevel.Value;
            IController controller = design.CreateController();

            double[][] rounds = [.. play.Play(play.Game.Target, seed, x => controller.Intervene(x)).Skip(1000).Take(3000)];

            Assert.All(play.Game.Target.Index(), goal =>
                Assert.InRange(Math.Sqrt(rounds.Average(x => Math.Pow(x[goal.Index] - goal.Item, 2))), level / 500, level));
            Assert.All(play.Game.UStar.Index(), u =>
                Assert.InRange(Math.Abs(design.UStar[u.Index] - u.Item), 0, design.UStarError[u.Index]));
        }, count: 12);

    // Bounded noise need not be random: the worst is a wave at the loop's own frequency.
    [Theory]
    [InlineData(0, 0.7)]
    [InlineData(3, 0.7)]
    [InlineData(1, -0.7)]
    public void The_noise_bound_holds_at_every_frequency(int late, double coupling)
    {
        KnownGame game =
            KnownGame.Random(2) with { Coupling = CreateMatrix.Dense(2, 2, (n, m) => n == m ? 0 : coupling), Q = [1, 1] };
        ControllerDesign design = new RandomPlay(game, new() { InterventionDelay = late })
            .Design(Diagonal with { NoiseBound = 0.001 }).Design;

        double Gain(System.Numerics.Complex s, double mode) =>
            1 / (s - mode + (design.Kz[0, 0] * s / (s - 1) / System.Numerics.Complex.Pow(s, late))).Magnitude;
        double worst = Enumerable.Range(1, 2000).Select(k => System.Numerics.Complex.FromPolarCoordinates(1, Math.PI * k / 2000))
            .Max(s => Math.Max(Gain(s, coupling), Gain(s, -coupling)));

        Assert.InRange(0.001 * worst / ((SmallGainCertificate)design.Certificate).NoiseLevel.Value, 0.3, 1);
    }

    [Theory]
    [InlineData(0.3, 0)]
    [InlineData(0.97, 0)]
    [InlineData(1.001, 0)]
    [InlineData(0.999, 0.01)]
    public void The_probe_stays_within_120_rounds_and_a_bound_of_1_or_more_is_named(double radius, double noise)
    {
        KnownGame game = KnownGame.Random(40, radius);
        (ControllerDesign design, ProbeLog log) = new RandomPlay(game, new(), noise).Design(Diagonal with { NoiseBound = noise });

        Assert.InRange(log.Episodes.Sum(episode => episode.Actions.Count), 12, radius < 0.5 ? 45 : 120);
        Assert.Equal(radius < 0.99, design.Certified);
        Assert.True(design.Certified
            || design.WhyNotCertified.Contains("radius by 1.", StringComparison.Ordinal), design.WhyNotCertified);
    }

    [Fact]
    public void Too_small_a_budget_is_refused_and_links_of_both_signs_are_noticed()
    {
        KnownGame game = KnownGame.Random(30, 0.5);
        KnownGame mixed = game with { Coupling = game.Coupling.MapIndexed((n, m, weight) => m % 2 == 0 ? weight : -weight) };

        Assert.Equal(DesignFailure.BudgetTooSmall,
            Assert.Throws<DesignException>(
                () => new RandomPlay(game, new()).Design(Diagonal with { Budget = game.Budget(2) })).Reason);
        Assert.Contains(
            "both signs", new RandomPlay(mixed, new()).Design(Diagonal).Design.WhyNotCertified, StringComparison.Ordinal);
        Assert.True(Designer.Design(mixed.Probe(), mixed.Target, Diagonal).Certified);
    }

    [Fact]
    public void A_saved_design_is_version_2_steers_alike_and_fails_if_any_claim_is_edited()
    {
        using var temp = new TempFolder();
        KnownGame game = KnownGame.Random(4, 0.5);
        (ControllerDesign design, ProbeLog log) =
            new RandomPlay(game, new() { Activation = 0.5 })
                .Design(Diagonal with { Budget = game.Budget(3.1), NoiseBound = 1e-4 });
        DesignFiles.Save(temp.Path, design);
        ControllerDesign loaded = DesignFiles.Load(temp.Path);
        var proof = (SmallGainCertificate)loaded.Certificate;
        static double[] Halved(double[] values) => [.. values.Select(value => value / 2)];

        Assert.Contains("\"format_version\": 2", File.ReadAllText(temp["design.json"]), StringComparison.Ordinal);
        Assert.Equal(game.Steer(design, 30), game.Steer(loaded, 30));
        Assert.Null(Designer.Verify(loaded, log).Reason);
        Assert.All(
            [
                loaded with { Certificate = proof with { Kappa = Halved(proof.Kappa) } },
                loaded with { Certificate = proof with { Reading = new(proof.Reading.Weights, Halved(proof.Reading.Ratios)) } },
                loaded with { Certificate = proof with { Reading = new([1, 1, 1, 1], proof.Reading.Ratios) } },
                loaded with { Certificate = proof with { NoiseLevel = proof.NoiseLevel / 2 } },
                loaded with { Certificate = proof with { Source = CouplingSource.Fit } },
                loaded with { UStar = Halved(loaded.UStar) },
                loaded with { Budget = game.Budget(0.1) },
                loaded with { Decay = 0.9 },
                loaded with { TimingBounds = new() { Activation = 0.1 } },
                loaded with { TimingBounds = new() { Activation = 0.1 },
                    Timing = SmallGainCertificate.Covered(new() { Activation = 0.1 }) },
            ],
            edited => Assert.False(Designer.Verify(edited, log).Holds));
    }

    private static ControllerDesign Scaled(ControllerDesign design, double factor)
    {
        var proof = (SmallGainCertificate)design.Certificate;
        return design with
        {
            Law = ClampedLaw.Of([.. design.Kz.Diagonal() * factor], design.UStar, design.Target),
            Certificate = proof with { Kappa = [.. proof.Kappa.Select(kappa => kappa * factor)] },
        };
    }
}
