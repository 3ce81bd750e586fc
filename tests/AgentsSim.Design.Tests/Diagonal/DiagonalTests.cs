using AgentsSim.Core;
using AgentsSim.Design.Tests.Delays;
using AgentsSim.Design.Tests.Support;
using MathNet.Numerics.LinearAlgebra;

namespace AgentsSim.Design.Tests.Diagonal;

[Trait("Speed", "Slow")]
public class DiagonalTests
{
    private static readonly DesignOptions Diagonal = new() { Method = DesignMethod.Diagonal };

    [Theory]
    [InlineData(1, 0.0, 25)]
    [InlineData(2, 0.8, 160)]
    [InlineData(40, 0.3, 35)]
    [InlineData(40, 0.8, 120)]
    [InlineData(40, 0.97, 400)]
    public void The_plan_gives_q_exactly_and_gains_near_the_best_rate(int agents, double radius, int mostRounds)
    {
        var play = new TimedGame(KnownGame.Random(agents, radius));
        ProbeLog log = Plan(play);
        ControllerDesign design = Designer.Design(log, play.Game.Target, Diagonal);

        Assert.Equal(18, log.Episodes.Sum(episode => episode.Interventions.Count));
        Assert.False(design.Certified);
        Assert.All(
            play.Game.Q.Index(), q => Assert.Equal(design.Kz[0, 0] / play.Game.Q[0], design.Kz[q.Index, q.Index] / q.Item, 1e-9));
        Assert.InRange(play.Settling(design) ?? -1, 1, mostRounds);
    }

    [Fact]
    public void A_hundred_thousand_agents_need_no_matrix()
    {
        const int Agents = 100_000;
        double[] Step(double[] x, double[] u) =>
            [.. x.Select((_, n) => ((-0.3 * (x[(n + 1) % Agents] + x[(n + Agents - 1) % Agents])) + 8 + u[n]) / (1 + (n % 3)))];
        List<Episode> episodes = [];
        while (DiagonalProbe.NextEpisode(episodes, null, DiagonalProbe.RandomRounds) is { } rounds)
        {
            double[] held = [.. Enumerable.Range(0, Agents).Select(n => DiagonalProbe.Level(new(1), episodes.Count, 0, n))];
            List<double[]> played = [new double[Agents]];
            while (played.Count <= rounds)
                played.Add(Step(played[^1], held));
            episodes.Add(new(played, [.. Enumerable.Repeat(held, rounds)]));
        }
        IController controller = Designer.Design(new(new NumberedNames(Agents), episodes), [.. Enumerable.Repeat(5.0, Agents)],
            Diagonal).CreateController();
        double[] actions = Enumerable.Range(0, 45).Aggregate(new double[Agents], (x, _) => Step(x, controller.Intervene(x)));

        Assert.InRange(actions.Max(action => Math.Abs(action - 5)), 0, 1e-6);
    }

    [Fact]
    public void Interventions_stay_within_a_budget_that_binds()
    {
        var play = new TimedGame(KnownGame.Random(30));
        ControllerDesign design = Designer.Design(Plan(play), play.Game.Target, Diagonal with { Budget = play.Game.Budget(3.1) });
        (IController controller, int round) = (design.CreateController(), 0);
        Episode steering = play.Play(seen => round++ < 100 ? controller.Intervene(seen) : null, -1).Seen;

        Assert.Equal(3.1, steering.Interventions.Max(issued => issued.Max(Math.Abs)));
        Assert.NotNull(play.Settling(design));
    }

    [Fact]
    public void An_unstable_game_is_steered_if_one_shift_tames_it_and_refused_if_not()
    {
        // Eigenvalues −1.2 and 0.3, then ±1.2.
        TimedGame Complete(int agents, double weight) =>
            new(KnownGame.Random(agents) with { Coupling = CreateMatrix.Dense(agents, agents, (n, m) => n == m ? 0 : weight) });
        (TimedGame tame, TimedGame wild) = (Complete(5, -0.3), Complete(2, -1.2));

        Assert.NotNull(tame.Settling(Designer.Design(Plan(tame), tame.Game.Target, Diagonal)));
        Assert.All([Plan(wild), wild.Probe(60), (wild with { Activation = 0.7 }).Probe(100, guard: 1e4)], log =>
            Assert.Contains("unstable", Assert.Throws<DesignException>(() => Designer.Design(log, wild.Game.Target, Diagonal))
                .Message, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(10, 28, 120, 0)]
    [InlineData(50, 60, 900, 1)]
    public void An_ordinary_log_serves_and_a_short_one_says_what_is_assumed(int agents, int rounds, int mostRounds, int warnings)
    {
        var play = new TimedGame(KnownGame.Random(agents));
        ControllerDesign design = Designer.Design(play.Probe(rounds), play.Game.Target, Diagonal);

        Assert.Equal(warnings, design.Warnings.Count);
        Assert.InRange(play.Settling(design) ?? -1, 1, mostRounds);
    }

    [Theory]
    [InlineData(0.3, 0, 0, 0)]
    [InlineData(1.0, 2, 0, 0)]
    [InlineData(1.0, 1, 2, 0)]
    [InlineData(1.0, 2, 2, 2)]
    public void Missed_revisions_and_delays_get_slower_gains_that_converge(
        double activation, int neighbor, int intervention, int maxDelay)
    {
        TimedGame play = new TimedGame(KnownGame.Random(40, 0.6)) { Activation = activation }.Delayed(neighbor, intervention);
        ControllerDesign design = Designer.Design(Plan(play), play.Game.Target, Diagonal with { MaxDelay = maxDelay });
        Assert.NotNull(play.Settling(design, rounds: 5000));
    }

    [Fact]
    public void A_log_without_variation_and_a_budget_that_is_known_to_be_too_small_are_refused()
    {
        var play = new TimedGame(KnownGame.Random(10));
        int round = 0;
        var steady = new ProbeLog(new NumberedNames(10), [play.Play(_ => round++ < 15 ? new double[10] : null, 0).Seen]);

        Assert.Throws<DesignException>(() => Designer.Design(steady, play.Game.Target, Diagonal));
        Assert.Equal(DesignFailure.BudgetTooSmall, Assert.Throws<DesignException>(() =>
            Designer.Design(play.Probe(60), play.Game.Target, Diagonal with { Budget = play.Game.Budget(1) })).Reason);
    }

    private static ProbeLog Plan(TimedGame play)
    {
        List<Episode> episodes = [];
        while (DiagonalProbe.NextEpisode(episodes, null, DiagonalProbe.RandomRounds) is { } rounds)
        {
            int round = -1;
            double[] Levels(double[] seen) =>
                [.. seen.Select((_, n) => (4 * DiagonalProbe.Level(new(1), episodes.Count, round, n)) - 2)];
            episodes.Add(play.Play(seen => ++round < rounds ? Levels(seen) : null, episodes.Count).Seen);
        }
        return new(new NumberedNames(play.Game.Agents), episodes);
    }
}
