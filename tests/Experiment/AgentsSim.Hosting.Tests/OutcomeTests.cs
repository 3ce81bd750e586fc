using AgentsSim.Common;
using AgentsSim.Design;
using AgentsSim.Games;
using AgentsSim.Protocol.Settings;
using AgentsSim.Regulator.Recording;
using CsCheck;
using MathNet.Numerics.LinearAlgebra;

namespace AgentsSim.Hosting.Tests;

public class OutcomeTests(HostFixture fixture) : IClassFixture<HostFixture>
{
    [Fact]
    public Task A_certified_design_stabilizes_the_true_game() =>
        Gen.Select(Gen.Int[2, 10], Gen.Int[1, 1000], Gen.Double[0.3, 1.5], Gen.Bool).SampleSeededAsync(20, async sample =>
        {
            (int n, int seed, double radius, bool limited) = sample;
            var scenario = limited ? Samples.Game(n, seed, radius).WithBudget(-12, 12) : Samples.Game(n, seed, radius);
            Played played = await fixture.PlayAsync(scenario);
            (Game game, ControllerDesign design) = (scenario.Game, played.Outcome.Design);

            var loop = Matrix<double>.Build.Dense(2 * n, 2 * n, (i, j) =>
                i >= n ? (j == i ? 1 : j == i - n ? -1 : 0) : (j < n ? design.Kx[i, j] : design.Kz[i, j - n]) / game.Q[i]);
            for (int i = 0; i < n; i++)
            {
                for (int link = 0; link < game.Network.SourcesOf(i).Length; link++)
                    loop[i, game.Network.SourcesOf(i)[link]] += game.W[i] * game.Network.WeightsOf(i)[link] / game.Q[i];
            }
            Assert.True(played.Summary.Certified);
            Assert.InRange(loop.Evd().EigenValues.Max(pole => pole.Magnitude), 0, design.Decay + 1e-6);
            Assert.True(!played.Summary.StartCertified || played.Summary.Status == RunStatus.Converged);
        });

    [Fact]
    public async Task Steering_stops_after_ten_rounds_within_the_tolerance()
    {
        var scenario = Samples.Game(5);
        Played played = await fixture.PlayAsync(scenario);
        double[] errors = [.. played.Rounds.Where(round => round.Phase == Phase.Steer)
            .Select(round => round.Actions.Zip(scenario.Regulator.Target, (x, goal) => Math.Abs(x - goal)).Max())];

        Assert.Equal(errors.Length - 10, played.Summary.SettledRound);
        Assert.True(errors[^11] > 1e-6 && errors[^10..].Max() <= 1e-6);
        Assert.Equal(errors[^1], played.Summary.FinalError);
        Assert.Equal(5 * played.Rounds.Count(round => round.Interventions is not null), played.Summary.AgentUpdates);
    }

    [Theory]
    [InlineData(1.5)]
    [InlineData(6)]
    public async Task An_unstable_game_is_probed_in_guarded_episodes(double radius)
    {
        Played played = await fixture.PlayAsync(Samples.Game(20, radius: radius));

        Assert.True(played.Summary.ProbeEpisodes > 2);
        Assert.Equal((RunStatus.Converged, true), (played.Summary.Status, played.Summary.Certified));
    }

    [Theory]
    [InlineData(-1, 4)]
    [InlineData(5, 6)]
    [InlineData(-9, -3)]
    public async Task The_budget_binds_while_probing_and_still_excites(double min, double max)
    {
        Played played = await fixture.PlayAsync(Samples.Game(3).WithBudget(min, max));
        double[] issued = [.. played.Rounds.SelectMany(round => round.Interventions ?? [])];

        Assert.All(issued, u => Assert.InRange(u, min, max));
        Assert.True(issued.Max() - issued.Min() > 0.9);
    }

    [Fact]
    public async Task A_budget_that_cannot_hold_the_target_stops_before_steering()
    {
        Played played = await fixture.PlayAsync(Samples.Game(5).WithBudget(-0.5, 0.5));

        Assert.Equal(RunStatus.DesignFailed, played.Summary.Status);
        Assert.Contains("budget", played.Summary.Reason, StringComparison.Ordinal);
        Assert.DoesNotContain(played.Rounds, round => round.Phase == Phase.Steer);
    }

    [Fact]
    public async Task A_budget_that_holds_the_target_is_not_refused_on_a_rough_fit()
    {
        var scenario = Samples.Game(5).WithBudget(-4, 4) with { Timing = new() { Activation = PerAgent.All(0.6) } };

        Played[] runs =
            await Task.WhenAll(Enumerable.Range(1, 20).Select(seed => fixture.PlayAsync(scenario with { Seed = seed })));

        Assert.DoesNotContain(runs, run => run.Summary.Status == RunStatus.DesignFailed || run.Summary.Certified);
        Assert.Contains(runs, run => run.Summary.Status == RunStatus.Converged
            && run.Summary.Warnings.Any(warning => warning.Contains("rough u*", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData(10, 2, null, "regulator.probe.rounds")]
    [InlineData(null, 0, null, "regulator.probe.range")]
    [InlineData(null, 2, 0.001, "regulator.probe.guard")]
    public async Task A_probe_that_falls_short_names_its_setting(int? rounds, double range, double? guard, string key)
    {
        RunSummary summary =
            (await fixture.PlayAsync(Samples.Game(5).With(new ProbeSettings(rounds, -range, range, guard)))).Summary;

        Assert.Equal((RunStatus.DesignFailed, false), (summary.Status, summary.Certified));
        Assert.Contains(key, summary.Reason, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Divergence_stops_early_with_a_finite_log()
    {
        Played played = await fixture.PlayAsync(
            Samples.Game(
                5, radius: 1.4) with
            { Timing = new() { During = TimingScope.Steering, InterventionDelay = Delay.Fixed(3) } });

        Assert.Equal(RunStatus.Diverged, played.Summary.Status);
        Assert.InRange(played.Summary.SteerRounds, 1, 200);
        Assert.All(played.Rounds[^1].Actions, action => Assert.True(double.IsFinite(action)));
    }

    [Fact]
    public async Task Overflow_in_the_probe_is_divergence()
    {
        Played played =
            await fixture.PlayAsync(Samples.Game(3, radius: 50).With(new ProbeSettings(Rounds: 400, Guard: double.MaxValue)));
        Assert.Equal((RunStatus.Diverged, null), (played.Summary.Status, played.Summary.FinalError));
    }

    [Theory]
    [InlineData("activation")]
    [InlineData("round robin")]
    [InlineData("intervention delay")]
    [InlineData("inertia")]
    [InlineData("slow clocks")]
    public async Task Agents_that_start_at_the_target_have_not_settled_before_they_have_all_answered(string model)
    {
        // Only the last agent is out of equilibrium, if any is.
        var scenario = Samples.Game(15).With(new DesignOptions { Method = DesignMethod.Diagonal });
        double[] target = scenario.Regulator.Target, held = scenario.Game.InterventionsHolding(target);
        double push = model == "intervention delay" ? 0 : 1;
        double[] d = [.. scenario.Game.D.Select((own, agent) => own + held[agent] + (agent == 14 ? push : 0))];
        Timing timing = model switch
        {
            "activation" => new() { Activation = PerAgent.All(0.01) },
            "round robin" => new() { ActivationOrder = ActivationOrder.RoundRobin },
            "intervention delay" => new() { InterventionDelay = Delay.Fixed(40) },
            "inertia" => new() { Inertia = PerAgent.All(1 - 1e-9) },
            _ => new() { Mode = TimingMode.Free, Clocks = new() { AgentPeriod = PerAgent.All(3600), RegulatorPeriod = 0.001 } },
        };

        RunSummary summary = (await fixture.PlayAsync(scenario with
        {
            Game = scenario.Game with { D = d, Start = target },
            Timing = timing with { During = TimingScope.Steering },
            Steer = new(Rounds: 14),
        })).Summary;

        Assert.Equal((RunStatus.NotConverged, 14), (summary.Status, summary.SteerRounds));
    }

    [Theory]
    [InlineData(25, 0)]
    [InlineData(0, 0.9)]
    public async Task Settling_waits_for_news_of_the_calm_to_reach_every_neighbor(int delay, double loss)
    {
        var timing = new Timing { During = TimingScope.Steering, NeighborDelay = Delay.Fixed(delay), Loss = PerAgent.All(loss) };
        var scenario = Samples.Game(15, radius: 0.05).With(new DesignOptions { Method = DesignMethod.Diagonal });

        RunSummary summary = (await fixture.PlayAsync(scenario with { Timing = timing })).Summary;

        Assert.InRange(summary.SteerRounds - summary.SettledRound ?? 0, 25, 200);
    }

    [Fact]
    public async Task Too_few_rounds_is_not_convergence()
    {
        RunSummary summary = (await fixture.PlayAsync(Samples.Game(5) with { Steer = new(Rounds: 7) })).Summary;
        Assert.Equal((RunStatus.NotConverged, 7, null), (summary.Status, summary.SteerRounds, summary.SettledRound));
    }

    [Fact]
    public async Task Masked_agents_reach_the_target_with_other_interventions()
    {
        var scenario = Samples.Game(5);
        Played open =
            await fixture.PlayAsync(scenario), masked = await fixture.PlayAsync(scenario with { Mask = new(Epsilon: 1, D: 1) });

        Assert.Equal((RunStatus.Converged, true), (masked.Summary.Status, masked.Summary.Certified));
        Assert.All(
            open.Outcome.Interventions.Zip(masked.Outcome.Interventions), pair => Assert.NotEqual(pair.First, pair.Second, 1e-4));
    }

    [Fact]
    public async Task A_probe_too_long_to_hold_is_refused()
    {
        var error = await Assert.ThrowsAsync<InputException>(
            () => fixture.PlayAsync(Samples.Game(5).With(new ProbeSettings(int.MaxValue))));
        Assert.Contains("regulator.probe.rounds", error.Message, StringComparison.Ordinal);
    }
}
