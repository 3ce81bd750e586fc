using System.Text.Json;
using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Design;
using AgentsSim.Games;
using AgentsSim.Protocol.Settings;
using AgentsSim.Regulator;
using AgentsSim.Regulator.Phases;
using AgentsSim.Regulator.Recording;
using AgentsSim.Regulator.Rounds;
using AgentsSim.Scenarios;

namespace AgentsSim.Hosting.Tests;

[Trait("Speed", "Slow")]
public class EventTests(HostFixture fixture) : IClassFixture<HostFixture>
{
    private static readonly Scenario Market = Samples.Game(6, radius: 0.5);

    // Agent 1 is on another node than agent 0, and does not hear it at first.
    private static readonly int Stranger = ((int[])[1, 3, 5]).First(agent => Market.Game.Network.WeightOf(0, agent) == 0);

    private static readonly Scenario Eventful = Market.Shocked(0, "w", ShockKind.Set, -0.1, agent: 4)
        .Shocked(45, "d", ShockKind.Add, -2, agent: 1).Shocked(50, "q", ShockKind.Scale, 1.2, agent: 2)
        .Linked(95, from: 0, to: Stranger, weight: 0.4).Aimed(140, higher: 1, null);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Each_round_is_played_in_the_game_that_its_events_have_left(bool restarts)
    {
        Played played = await fixture.PlayAsync(Eventful.With(new ProbeSettings { Restarts = restarts }).On(nodes: 2));

        (double[] q, double[] w, double[] d) = ([.. Market.Game.Q], [.. Market.Game.W], [.. Market.Game.D]);
        RoundRecord[] rows = played.Steering;
        w[4] = -0.1;
        for (int r = 0; r < rows.Length - 1; r++)
        {
            (d[1], q[2]) = (d[1] - (r == 45 ? 2 : 0), q[2] * (r == 50 ? 1.2 : 1));
            (double[] x, double[] u) = (rows[r].Actions, rows[r].Interventions);
            double Heard(int n) => Market.Game.Network.Aggregate(n, x) + (n == Stranger && r >= 95 ? 0.4 * x[0] : 0);
            Assert.All(rows[r + 1].Actions, (next, n) => Assert.Equal(((w[n] * Heard(n)) + d[n] + u[n]) / q[n], next, 1e-10));
        }
        Assert.Equal(RunStatus.Converged, played.Summary.Status);
        Assert.Equal([0, 45, 50, 95, 140], played.Summary.Segments.Select(segment => segment.FromRound));
        Assert.Null(played.Summary.Segments[1].SettledRound);
        Assert.NotEqual(rows[139].Interventions[0], rows[140].Interventions[0], 1e-3);
    }

    [Fact]
    public async Task Each_segment_has_its_own_settling_time_and_the_last_event_is_waited_for()
    {
        Played played = await fixture.PlayAsync(Market.Aimed(60, higher: 1, null).Shocked(200, "d", ShockKind.Add, 1, agent: 5));

        RoundRecord[] rows = played.Steering;
        Assert.Equal([0, 60, 200], played.Summary.Segments.Select(segment => segment.FromRound));
        foreach (SegmentSummary segment in played.Summary.Segments)
        {
            double[] target = [.. Market.Regulator.Target.Select(x => x + Math.Sign(segment.FromRound))];
            double[] errors = [.. rows.Skip(segment.FromRound).Take(segment.Rounds + 1)
                .Select(row => row.Actions.Zip(target, (x, wanted) => Math.Abs(x - wanted)).Max())];
            Assert.Equal(
                (Array.FindLastIndex(errors, error => error > 1e-6) + 1, errors[^1]), (segment.SettledRound, segment.FinalError));
        }
        Assert.Equal([true, true, true], played.Verdicts);
        Assert.Equal(
            (200 + played.Summary.Segments[^1].SettledRound, 0), (played.Summary.SettledRound, played.Summary.Redesigns));
    }

    [Theory]
    [InlineData(PolicyKind.Designed, false)]
    [InlineData(PolicyKind.Designed, true)]
    [InlineData(PolicyKind.Constant, false)]
    public async Task Events_give_the_same_bits_on_any_nodes_and_after_any_interruption(PolicyKind policy, bool unruly)
    {
        Scenario scenario = Eventful.Adapting() with
        {
            Timing = unruly ? Samples.Unruly with { During = TimingScope.Steering } : new(),
            Mask = new(Epsilon: 5, D: 1, Q: 0.1),
            Steer = new(170),
        };
        scenario = scenario with { Regulator = scenario.Regulator with { Policy = policy } };
        static string Told(Played played) =>
            JsonSerializer.Serialize(played.Summary with { Seconds = new(0, 0, 0) }, JsonFile.Options);

        Played whole = await fixture.PlayAsync(scenario);
        Played pieces = await fixture.PlayInPiecesAsync(scenario.On(nodes: 3), roundsEach: 7);

        Assert.Equal(whole.Bits, pieces.Bits);
        Assert.Equal(Told(whole), Told(pieces));
    }

    [Fact]
    public async Task A_run_that_is_stopped_during_each_later_design_ends_as_an_undisturbed_one()
    {
        Scenario scenario = Market.Aimed(0, higher: 1, null).Shocked(30, "q", ShockKind.Scale, 2, agent: 1).Adapting();
        using var temp = new TempFolder();
        List<RoundRecord> rounds = [];
        HashSet<int> stops = [];
        RunOutcome outcome;
        do
        {
            using var interrupt = new CancellationTokenSource();
            var options = new RunOptions
            {
                Folder = new(temp.Path),
                Watcher = new Watcher((round, _) => rounds.Add(round)),
                Progress = new Listener(report =>
                {
                    if (report.Phase == "fitting the log" && File.Exists(temp["design.json"]) && stops.Add(rounds.Count))
                        interrupt.Cancel();
                }),
            };
            outcome = await fixture.Host.RunAsync(scenario.On(nodes: 2), options, interrupt.Token);
        }
        while (outcome.Summary.Status == RunStatus.Interrupted);

        Assert.Equal((2, 3), (stops.Count, outcome.Designs.Count));
        Assert.Equal((await fixture.PlayAsync(scenario)).Bits, new Played(outcome, rounds, []).Bits);
    }

    [Fact]
    public async Task A_later_probe_is_carried_on_from_a_checkpoint_that_calls_it_steering_as_the_second_release_did()
    {
        Scenario scenario = Market.Shocked(30, "q", ShockKind.Scale, 2, agent: 1).Adapting();
        using var temp = new TempFolder();
        using var interrupt = new CancellationTokenSource();
        List<RoundRecord> rounds = [];
        var watcher = new Watcher((round, _) =>
        {
            rounds.Add(round);
            if (round.SteerRound == 40)
                interrupt.Cancel();
        });
        var options = new RunOptions { Folder = new(temp.Path), Watcher = watcher };
        Deployment parts = scenario.On(nodes: 1);
        await fixture.Host.RunAsync(parts, options, interrupt.Token);
        RunCheckpoint saved = RunCheckpoint.Find(options.Folder, parts.Regulator);
        (saved with { State = saved.State with { Phase = RunPhase.Steer } }).Save(options.Folder, parts.Regulator);

        RunOutcome outcome = await fixture.Host.RunAsync(parts, options);

        Assert.Equal(RunPhase.ProbeAgain, saved.State.Phase);
        Assert.Equal((await fixture.PlayAsync(scenario)).Bits, new Played(outcome, rounds, []).Bits);
    }

    [Fact]
    public async Task Shifts_that_cancel_unmeasured_still_leave_the_region_unchecked()
    {
        Scenario scenario = Market.WithBudget(-12, 12).Shocked(60, "d", ShockKind.Add, Math.ScaleB(1, -30), agent: 3)
            .Shocked(70, "d", ShockKind.Add, -Math.ScaleB(1, -30), agent: 3).Shocked(80, "d", ShockKind.Add, 0, agent: 3);

        Assert.Equal([true, false, false, false], (await fixture.PlayAsync(scenario)).Verdicts);
    }

    [Theory]
    [InlineData("q")]
    [InlineData("w")]
    public async Task A_change_of_slope_ends_the_certificate_even_if_it_is_too_small_to_notice(string parameter)
    {
        Played played = await fixture.PlayAsync(Market.Shocked(40, parameter, ShockKind.Add, 1e-12, agent: 0));

        Assert.Empty(played.Summary.Findings);
        Assert.Equal([true, false], played.Verdicts);
        Assert.Contains($"{parameter} changed in round 40", played.Summary.WhyNotCertified, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(-0.1, "")]
    [InlineData(-30, "no room")]
    [InlineData(1e-9, "did not measure")]
    public async Task Under_a_budget_a_shift_is_certified_only_inside_the_moved_region(double shift, string reason)
    {
        Scenario scenario = Market.WithBudget(-12, 12).Shocked(60, "d", ShockKind.Add, shift, agent: 3) with { Steer = new(200) };

        Played played = await fixture.PlayAsync(scenario);

        Assert.Equal([true, reason == ""], played.Verdicts);
        Assert.Contains(reason, played.Summary.WhyNotCertified ?? "", StringComparison.Ordinal);
        Assert.Equal(reason == "" ? null : ReasonKind.RegionMoved, played.Summary.WhyNotCertifiedKind);
    }

    [Fact]
    public async Task A_new_goal_is_checked_for_the_game_as_it_has_shifted()
    {
        double needed = Market.Game.InterventionsHolding(Market.Regulator.Target)[3];
        static Budget Around(double centre) => new([-9, -9, -9, centre - 4, -9, -9], [9, 9, 9, centre + 4, 9, 9]);
        Scenario scenario = Market.Shocked(40, "d", ShockKind.Add, -20, agent: 3)
            .Aimed(80, 0, Around(needed + 20)).Aimed(120, 0, Around(needed)).Aimed(160, 0, null);

        Played played = await fixture.PlayAsync(scenario);

        Assert.Equal([true, true, true, false, true], played.Verdicts);
        Assert.Contains("The budget cannot hold the target", played.Summary.WhyNotCertified, StringComparison.Ordinal);
        Assert.All(played.Steering[120..160], row => Assert.InRange(row.Interventions[3], needed - 4, needed + 4));
        Assert.Equal((RunStatus.Converged, 3), (played.Summary.Status, played.Outcome.Designs.Count));
    }

    [Fact]
    public async Task A_regulator_on_its_own_waits_for_the_events_but_certifies_nothing_after_them()
    {
        Deployment split = Market.Shocked(90, "d", ShockKind.Add, 1, agent: 5).On(nodes: 2) with { History = null };

        Played played = await fixture.PlayAsync(split);

        Assert.Equal([true, false], played.Verdicts);
        Assert.InRange(played.Summary.SettledRound.Value, 91, 150);
    }

    [Fact]
    public async Task Free_play_waits_for_its_events_too()
    {
        var clocks = new FreeClocks { AgentPeriod = PerAgent.All(0.002), RegulatorPeriod = 0.002 };
        Scenario scenario = Market.Shocked(30, "d", ShockKind.Add, 50, agent: 5) with
        {
            Regulator = Market.Regulator with { Policy = PolicyKind.Integral },
            Timing = new() { Mode = TimingMode.Free, Clocks = clocks },
            Steer = new(Tolerance: 10),
        };

        Played played = await fixture.PlayAsync(scenario);

        Assert.Equal([0, 30], played.Summary.Segments.Select(segment => segment.FromRound));
        Assert.Contains(played.Steering[31..], row => row.Actions[5] > 30);
    }

    [Fact]
    public void A_known_shock_tells_nothing_more_of_a_masked_value()
    {
        AgentMask mask = Masking.For(new(Epsilon: 1, D: 1, Q: 0.1), Masking.SecretFromSeed(1), agent: 0);
        Payoff masked = Masking.Apply(new(1, -0.5, 10), mask);

        Assert.Equal(masked.D / 2, masked.After("d", ShockKind.Scale, 0.5, mask).D);
        Assert.Equal(masked.Q + 1, masked.After("q", ShockKind.Add, 1, mask).Q);
        Assert.True(masked.After("q", ShockKind.Add, -5, mask).Q > 0);
        double noise = masked.After("d", ShockKind.Set, 7, mask).D - 7;
        Assert.All([0, masked.D - 10], known => Assert.NotEqual(known, noise, 1e-3));
    }

    private sealed class Listener(Action<ProgressReport> hear) : IProgress<ProgressReport>
    {
        public void Report(ProgressReport value) => hear(value);
    }
}
