using AgentsSim.Common;
using AgentsSim.Design;
using AgentsSim.Games;
using AgentsSim.Protocol.Settings;
using AgentsSim.Regulator.Recording;
using AgentsSim.Scenarios;
using AgentsSim.Scenarios.Networks;

namespace AgentsSim.Hosting.Tests;

[Trait("Speed", "Slow")]
public class NoticingTests(HostFixture fixture) : IClassFixture<HostFixture>
{
    private static readonly Scenario Market = Samples.Game(5, radius: 0.6) with { Steer = new(400) };

    private static readonly Scenario Cut = Market.Linked(50, from: Market.Game.Network.SourcesOf(2)[0], to: 2, weight: 0);

    public static TheoryData<string> Timings =>
        ["noise", "noise while steering", "delays", "inertia", "random", "random while steering"];

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_shift_in_d_is_named_and_measured_and_needs_no_new_gains(bool adapt)
    {
        Scenario scenario = Market.Shocked(50, "d", ShockKind.Add, -2, agent: 2);

        RunSummary summary = (await fixture.PlayAsync(adapt ? scenario.Adapting() : scenario)).Summary;

        ModelFinding found = Assert.Single(summary.Findings);
        Assert.Equal((51, "3", false), (found.Round, Assert.Single(found.Agents), found.Refuted));
        Assert.Equal(-2, summary.Segments[1].Shift[2], 1e-9);
        Assert.Equal((RunStatus.Converged, true, 0), (summary.Status, summary.Certified, summary.Redesigns));
    }

    [Fact]
    public async Task A_refuted_model_is_withdrawn_by_the_regulator_itself()
    {
        Played played = await fixture.PlayAsync(Market.Shocked(50, "q", ShockKind.Scale, 1.5, agent: 0));

        Assert.True(Assert.Single(played.Summary.Findings) is { Round: 51, Agents: ["1"], Refuted: true });
        Assert.Equal([true, false], played.Verdicts);
        Assert.Equal(0, played.Summary.Redesigns);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Adapting_finds_a_cut_link_at_rest_and_designs_again_without_a_restart(bool budget)
    {
        Played played = await fixture.PlayAsync((budget ? Cut.WithBudget(-15, 15) : Cut).Adapting());

        Assert.Equal((RunStatus.Converged, true, 1), (played.Summary.Status, played.Summary.Certified, played.Summary.Redesigns));
        Assert.Single(played.Steering.DistinctBy(row => row.Episode));
        Assert.InRange(played.Summary.Segments[1].CertifiedFrom.Value, 60, 150);
        Assert.Equal(0, played.Outcome.Designs[1].Model.ActionLags[0][2, Cut.Events.Links[0].From], 1e-9);
    }

    [Fact]
    public async Task A_probe_that_an_event_spoils_is_taken_again()
    {
        Played played = await fixture.PlayAsync(Cut.Shocked(65, "d", ShockKind.Add, 1, agent: 4).Adapting());

        Assert.Equal([true, false, true], played.Verdicts);
        Assert.Equal((RunStatus.Converged, 1), (played.Summary.Status, played.Summary.Redesigns));
    }

    [Theory]
    [MemberData(nameof(Timings))]
    public async Task An_unchanged_game_raises_no_alarm(string timing)
    {
        Scenario scenario = Under(timing).Aimed(100, higher: 20, null).Adapting();
        if (timing == "random while steering")
            scenario = scenario.WithTimingTold();

        RunSummary summary = (await fixture.PlayAsync(scenario)).Summary;

        Assert.True(summary.SteerRounds > 100);
        Assert.Empty(summary.Findings);
        Assert.Equal(0, summary.Redesigns);
    }

    [Fact]
    public async Task Timing_that_neither_the_brief_nor_the_probe_showed_refutes_the_model()
    {
        RunSummary summary = (await fixture.PlayAsync(Under("random while steering"))).Summary;

        Assert.True(Assert.Single(summary.Findings).Refuted);
        Assert.False(summary.Certified);
    }

    [Fact]
    public async Task A_d_that_keeps_moving_refutes_the_model_and_that_is_the_verdicts_reason()
    {
        IEnumerable<string> shifts = Enumerable.Range(20, 8).Select(round => $"{{round: {round}, agents: 1, add: {{d: 1}}}}");
        const string Text = "{game: {q: 1, w: -0.1, d: 10, network: {generate: ring, agents: 4}}, regulator: {target: 5}}";
        Scenario scenario = new ScenarioSource(Text, "ring", "").Load([$"events=[{string.Join(", ", shifts)}]"]);

        RunSummary summary = (await fixture.PlayAsync(scenario)).Summary;

        Assert.Equal(ReasonKind.ModelMisfit, summary.WhyNotCertifiedKind);
        Assert.Equal(Assert.Single(summary.Findings).Words, summary.WhyNotCertified);
    }

    [Theory]
    [InlineData("noise")]
    [InlineData("delays")]
    [InlineData("inertia")]
    public async Task A_shift_is_noticed_through_declared_noise_and_modelled_timing(string timing)
    {
        RunSummary summary =
            (await fixture.PlayAsync(Under(timing).Shocked(50, "d", ShockKind.Add, 2, agent: 1).Adapting())).Summary;

        Assert.True(Assert.Single(summary.Findings) is { Round: 51, Agents: ["2"], Refuted: false });
        Assert.True(summary.Certified, summary.WhyNotCertified);
    }

    [Fact]
    public async Task A_shift_that_pins_an_agent_to_its_bound_is_measured_once_it_comes_free()
    {
        string[] pinned = ["events=[{round: 20, agents: 1, add: {d: -6}}]", "regulator.adapt=true", "timing.inertia=0.1"];

        RunSummary summary = (await fixture.PlayAsync(ScenarioSource.Example("demand-shock").Load(pinned))).Summary;

        Assert.True(Assert.Single(summary.Findings) is { Round: 21, Agents: ["1"], Refuted: false });
        Assert.Equal(-6, summary.Segments[1].Shift[0], 1e-8);
    }

    [Theory]
    [InlineData("start")]
    [InlineData("start under delays")]
    [InlineData("start on a known network")]
    [InlineData("d")]
    [InlineData("q")]
    [InlineData("narrow draws")]
    public async Task Rounding_at_a_large_scale_raises_no_alarm(string large)
    {
        Game game = Market.Game;
        Scenario far = Market with { Game = game with { Start = [.. game.Q.Select(_ => 1e9)] } };
        Scenario scenario = large switch
        {
            "start" => far,
            "start under delays" => Under("delays") with { Game = far.Game },
            "start on a known network" => far.Knowing(Knowledge.Links),
            "d" => Market with { Game = game with { D = [.. game.D.Select(d => 1e8 * d)] } },
            "q" => Market with { Game = game with { Q = [.. game.Q.Select(q => 1e8 * q)] } },
            _ => Market.With(new ProbeSettings(Low: -1e-8, High: 1e-8)),
        };

        RunSummary summary = (await fixture.PlayAsync(scenario)).Summary;

        Assert.Empty(summary.Findings);
        Assert.True(summary.Certified, summary.WhyNotCertified);
    }

    [Fact]
    public async Task A_small_shift_is_still_noticed_after_a_far_start()
    {
        Scenario far = Market with { Game = Market.Game with { Start = [.. Market.Game.Q.Select(_ => 1e9)] } };

        RunSummary summary = (await fixture.PlayAsync(far.Shocked(200, "d", ShockKind.Add, 0.01, agent: 2))).Summary;

        Assert.True(Assert.Single(summary.Findings) is { Round: 201, Agents: ["3"], Refuted: false });
    }

    [Theory]
    [InlineData(20, "weights")]
    [InlineData(20, "links")]
    [InlineData(300, "weights")]
    public async Task A_known_network_is_watched_through_its_noise(int agents, string knows)
    {
        Scenario scenario = Samples.Game(agents, radius: 0.3).With(new DesignOptions { NoiseBound = 0.01 })
            .Knowing(Enum.Parse<Knowledge>(knows, ignoreCase: true)).Shocked(150, "d", ShockKind.Add, 1, agent: 7);

        Played played =
            await fixture.PlayAsync(scenario with { Timing = new() { Noise = PerAgent.All(0.01) }, Steer = new(300) });

        Assert.True(Assert.Single(played.Summary.Findings) is { Round: 151, Agents: ["8"], Refuted: false });
        Assert.True(played.Summary.Certified, played.Summary.WhyNotCertified);
    }

    [Fact]
    public async Task Noise_that_just_keeps_its_bound_is_never_taken_for_more()
    {
        Scenario scenario = Under("noise").Shocked(500, "d", ShockKind.Add, 0.01, agent: 1) with { Steer = new(5000) };

        RunSummary summary = (await fixture.PlayAsync(scenario)).Summary;

        Assert.Empty(summary.Findings);
        Assert.True(summary.Certified, summary.WhyNotCertified);
    }

    private static Scenario Under(string timing)
    {
        Scenario scenario = timing.Split(' ')[0] switch
        {
            "noise" =>
                Market.With(new DesignOptions { NoiseBound = 0.01 }) with { Timing = new() { Noise = PerAgent.All(0.01) } },
            "delays" => Market.With(new DesignOptions { MaxDelay = 2 }) with
            {
                Timing = new() { NeighborDelay = new(0, 2, DelayDraw.Link), InterventionDelay = Delay.Fixed(1) },
            },
            "inertia" => Market with { Timing = new() { Inertia = PerAgent.All(0.3) } },
            _ => Market with { Timing = new() { Activation = PerAgent.All(0.9), Loss = PerAgent.All(0.1) } },
        };
        TimingScope during = timing.EndsWith("steering", StringComparison.Ordinal) ? TimingScope.Steering : TimingScope.Always;
        return scenario with { Timing = scenario.Timing with { During = during } };
    }
}
