using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Design.Diagnosis;
using AgentsSim.Design.Tests.Support;

namespace AgentsSim.Design.Tests.Delays;

[Trait("Speed", "Slow")]
public class DelayDesignTests
{
    private static readonly DesignOptions UpToThree = new() { MaxDelay = 3 };

    [Theory]
    [InlineData(0.8, 3, 0, 0, null)]
    [InlineData(0.8, 0, 3, 0, 8.0)]
    [InlineData(0.8, 1, 2, 3, 8.0)]
    [InlineData(1.2, 3, 3, 0, null)]
    [InlineData(1.2, 2, 1, 0, 40.0)]
    [InlineData(1.2, 3, 3, 3, null)]
    public void Delays_that_were_not_told_are_found_and_certified(
        double radius, int neighbor, int intervention, int observation, double? limit)
    {
        TimedGame play = new TimedGame(KnownGame.Random(10, radius)).Delayed(neighbor, intervention, observation);
        (ControllerDesign design, ProbeLog log) =
            Design(play, UpToThree with { Budget = limit is { } each ? play.Game.Budget(each) : null });

        Assert.True(design.StartCertified, design.WhyNotCertified);
        Assert.True(Designer.Verify(design, log).Holds);
        Assert.Equal(new(neighbor, neighbor), design.Timing.NeighborDelay);
        Assert.Equal(new(intervention, intervention), design.Timing.InterventionDelay);
        Assert.Equal(new(observation, observation), design.Timing.ObservationDelay);
        Assert.All(play.Game.UStar.Zip(design.UStar), pair => Assert.Equal(pair.First, pair.Second, 1e-8));
        AssertKeepsItsPromise(play, design);
    }

    [Fact]
    public void A_certificate_holds_in_true_play_whatever_each_link_and_agent_drew() =>
        Assert.All(Enumerable.Range(0, 40), seed =>
        {
            (int agents, bool unstable, bool inert, bool limited) =
                (1 + (seed % 5), (seed & 1) > 0, (seed & 2) > 0, (seed & 4) > 0);
            TimedGame play = new TimedGame(KnownGame.Random(agents, unstable ? 1.2 : 0.7, seed))
            {
                Seed = seed,
                Inertia = inert ? 0.4 : 0
            }.Drawn(2, 2, 2);
            (ControllerDesign design, _) = Design(play, new() { MaxDelay = 2, Budget = limited ? play.Game.Budget(60) : null });
            Assert.True(design.StartCertified, design.WhyNotCertified);
            AssertKeepsItsPromise(play, design);
        });

    // In six rounds, no action that an intervention has stirred gets three rounds old, so the longest lag goes untested.
    [Theory]
    [InlineData(8, true)]
    [InlineData(6, false)]
    public void Short_episodes_are_used_from_their_first_round(int rounds, bool certified)
    {
        TimedGame play = new TimedGame(KnownGame.Random(10, 1.2)).Delayed(0, 3);
        Episode[] episodes = [.. Enumerable.Range(1, 60).Select(seed => (play with { Seed = seed }).Probe(rounds).Episodes[0])];
        ControllerDesign design = Designer.Design(new(new NumberedNames(10), episodes), play.Game.Target, UpToThree);

        Assert.Equal(certified, design.Certified);
        AssertKeepsItsPromise(play, design);
    }

    [Fact]
    public void A_log_that_begins_mid_play_is_certified_but_not_its_start()
    {
        TimedGame play = new TimedGame(KnownGame.Random(6)).Drawn(3, 2, 1);
        Episode whole = play.Probe(260).Episodes[0];
        var log = new ProbeLog(new NumberedNames(6), [new([.. whole.Actions.Skip(17)], [.. whole.Interventions.Skip(17)])]);
        ControllerDesign design = Designer.Design(log, play.Game.Target, UpToThree with { Budget = play.Game.Budget(8) });

        Assert.True(design.Certified, design.WhyNotCertified);
        Assert.False(design.StartCertified);
        Assert.Contains(design.Warnings, warning => warning.Contains("mid-play", StringComparison.Ordinal));
        Assert.NotNull(play.Settling(design));
    }

    [Theory]
    [InlineData(0.8, 0, null)]
    [InlineData(0.8, 3, 8.0)]
    [InlineData(1.2, 3, null)]
    public void A_log_under_activation_steers_to_the_target_without_a_certificate(double radius, int delay, double? limit)
    {
        TimedGame play = new TimedGame(KnownGame.Random(10, radius)) { Activation = 0.3 }.Delayed(delay, delay);
        (ControllerDesign design, _) =
            Design(play, UpToThree with { Budget = limit is { } each ? play.Game.Budget(each) : null });

        Assert.False(design.Certified);
        Assert.Matches("revise in (2[7-9]|3[0-3])% of", design.WhyNotCertified);
        Assert.InRange(play.Settling(design) ?? -1, 1, 500);
    }

    [Theory]
    [InlineData(2, 0.0)]
    [InlineData(0, 1e-7)]
    public void Delays_that_vary_and_noise_are_never_certified(int jitter, double noise)
    {
        TimedGame play = new TimedGame(KnownGame.Random(5)) { Jitter = jitter, Noise = noise }.Delayed(1, 1);
        (ControllerDesign design, _) = Design(play, UpToThree);

        Assert.False(design.Certified);
        Assert.Contains("fits the log exactly", design.WhyNotCertified, StringComparison.Ordinal);
        Assert.NotNull(play.Settling(design));
    }

    [Fact]
    public void A_rough_estimate_of_the_intervention_does_not_refuse_a_budget_that_holds_it()
    {
        KnownGame game = KnownGame.Random(5).Holding([7.5, -7.5, 7.5, -7.5, 7.5]);
        var play = new TimedGame(game) { Jitter = 2 };
        (ControllerDesign design, _) = Design(play, UpToThree with { Budget = game.Budget(8) });

        Assert.Contains(design.Warnings, warning => warning.Contains("rough u*", StringComparison.Ordinal));
        Assert.NotNull(play.Settling(design));
    }

    [Fact]
    public void A_delay_beyond_the_bound_is_not_certified()
    {
        TimedGame play = new TimedGame(KnownGame.Random(5)).Delayed(5, 0);
        Assert.Contains("raise max_delay", Design(play, new() { MaxDelay = 1 }).Design.WhyNotCertified, StringComparison.Ordinal);
    }

    [Fact]
    public void Without_delay_in_the_log_the_gains_bear_the_announced_ones()
    {
        var play = new TimedGame(KnownGame.Random(6));
        (ControllerDesign design, _) = Design(play, UpToThree);

        Assert.True(design.Certified, design.WhyNotCertified);
        Assert.Equal(CoveredTiming.LockStep, design.Timing);
        Assert.NotNull(play.Delayed(3, 3, 3).Settling(design));
        Assert.Null(play.Delayed(3, 3, 3).Settling(Design(play, new()).Design));
    }

    [Theory]
    [InlineData(2, 0, 1.0, "set max_delay to 2")]
    [InlineData(1, 3, 1.0, "set max_delay to 3")]
    [InlineData(0, 0, 0.3, "set max_delay to 1")]
    public void An_undelayed_design_suggests_the_setting_that_fits(
        int neighbor, int intervention, double activation, string advice)
    {
        TimedGame play = new TimedGame(KnownGame.Random(5)) { Activation = activation }.Delayed(neighbor, intervention);
        Assert.Contains(advice, Designer.Design(play.Probe(120), play.Game.Target).WhyNotCertified, StringComparison.Ordinal);
    }

    [Fact]
    public void Noise_alone_is_not_blamed_on_delay() => Assert.All(Enumerable.Range(1, 12), seed =>
    {
        ProbeLog log =
            KnownGame.Random(5, 0.5 + (0.35 * (seed % 4)), seed).Probe(300, seed % 3 == 0 ? 0.5 : 0.005, guard: 1000, seed);
        Assert.False(DelayAdvice.For(log, bounds: null, residual: double.PositiveInfinity, default).Explains);
    });

    [Fact]
    public void Poor_logs_and_small_budgets_are_refused_with_the_cause()
    {
        TimedGame play = new TimedGame(KnownGame.Random(10)).Delayed(1, 1);
        DesignException Refusal(ProbeLog log, Budget? budget = null) =>
            Assert.Throws<DesignException>(() => Designer.Design(log, play.Game.Target, UpToThree with { Budget = budget }));
        int round = 0;
        Episode steady = play.Play(_ => round++ < 100 ? new double[10] : null, 0).Seen;

        Assert.Equal((DesignFailure.TooLittleData, 48), (Refusal(play.Probe(47)).Reason, Refusal(play.Probe(47)).RoundsNeeded));
        Assert.Equal(DesignFailure.UnexcitingData, Refusal(new(new NumberedNames(10), [steady])).Reason);
        Assert.Equal(DesignFailure.BudgetTooSmall, Refusal(play.Probe(100), play.Game.Budget(1)).Reason);
        Assert.Throws<InputException>(() => Designer.RequireFeasibleSize(1000, UpToThree));
    }

    [Fact]
    public void Verify_fails_for_other_delays_and_for_altered_claims()
    {
        TimedGame play = new TimedGame(KnownGame.Random(4)).Delayed(1, 2, 1);
        (ControllerDesign design, ProbeLog log) = Design(play, UpToThree with { Budget = play.Game.Budget(8) });
        ControllerMemory memory = design.Law.Memory!;

        Assert.True(Designer.Verify(design, log).Holds);
        Assert.False(Designer.Verify(design, play.Delayed(2, 2, 1).Probe(150)).Holds);
        Assert.False(Designer.Verify(design, (play with { Inertia = 0.5 }).Probe(150)).Holds);
        Assert.All(
            [
                design with { Timing = CoveredTiming.LockStep },
                design with { Decay = 0.5 },
                design.WithLaw(law => law with { Memory = memory with { Gain = -memory.Gain } }),
                design.WithLaw(law => law with { Memory = memory with { Initial = new double[memory.Initial.Length] } }),
                design.WithLaw(law => law with { Memory = null }),
                design with { MaxDelay = 0 },
            ],
            altered => Assert.False(Designer.Verify(altered, log).Holds));
    }

    [Fact]
    public void A_saved_design_keeps_its_timing_and_steers_bit_for_bit()
    {
        TimedGame play = new TimedGame(KnownGame.Random(4)).Drawn(2, 2, 2);
        (ControllerDesign design, ProbeLog log) = Design(play, UpToThree);
        using var folder = new TempFolder();
        DesignFiles.Save(folder.Path, design);
        ControllerDesign loaded = DesignFiles.Load(folder.Path);
        (IController before, IController after) = (design.CreateController(), loaded.CreateController());

        Assert.Equal((design.Timing, design.Margins), (loaded.Timing, loaded.Margins));
        Assert.True(Designer.Verify(loaded, log).Holds);
        Assert.All(log.Episodes[0].Actions, actions => Assert.Equal(before.Intervene(actions), after.Intervene(actions)));
    }

    private static (ControllerDesign Design, ProbeLog Log) Design(TimedGame play, DesignOptions options)
    {
        ProbeLog log = play.Probe(Designer.RecommendedRounds(play.Game.Agents, options));
        return (Designer.Design(log, play.Game.Target, options), log);
    }

    // In the true game, from the very first round, the Lyapunov value falls at the certified rate.
    private static void AssertKeepsItsPromise(TimedGame play, ControllerDesign design)
    {
        (IController controller, Func<double[], double[], double> lyapunov) =
            (design.CreateController(), design.LyapunovFunction()!);
        List<double> values = [];
        play.Play(seen =>
        {
            values.Add(lyapunov(seen, controller.SaveState()));
            return values.Count < 30 ? controller.Intervene(seen) : null;
        }, episode: -1);

        Assert.True(design.Budget is null || values[0] <= 1);
        Assert.All(values.Zip(values.Skip(1)), step =>
            Assert.InRange(step.Second, 0, (design.Decay * design.Decay * step.First) + (1e-16 * values[0])));
        Assert.NotNull(play.Settling(design));
    }
}
