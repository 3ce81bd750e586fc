using AgentsSim.Common;
using AgentsSim.Core.SelfTuning;
using AgentsSim.Design;
using AgentsSim.Regulator.Recording;
using AgentsSim.Scenarios;

namespace AgentsSim.Hosting.Tests;

public class SelfTuningTests(HostFixture fixture) : IClassFixture<HostFixture>
{
    private const string Irregular = "timing={activation: 0.5, loss: 0.2, intervention_delay: 2, neighbor_delay: 1}";

    [Theory]
    [InlineData("regulator.budget=[-8,8]", 2)]
    [InlineData("regulator.budget=[-4,20]", 3)]
    [InlineData("regulator={policy: self_tuning, target: 5, probe: {range: [-0.5, 0.5]}}", 0.5)]
    [InlineData("regulator.step=0.25", 0.25)]
    public async Task The_first_intervention_is_one_step_in_round_0(string setting, double step)
    {
        Played played = await fixture.PlayAsync(CaseStudy(setting, "steer.rounds=1"));

        Assert.Equal((0, Phase.Steer), (played.Summary.ProbeEpisodes, played.Rounds[0].Phase));
        Assert.All(played.Rounds[0].Interventions, u => Assert.Equal(step, u, 1e-9));
    }

    [Fact]
    public async Task Random_weakly_coupled_games_settle_within_their_budgets()
    {
        for (int seed = 0; seed < 25; seed++)
        {
            var market = new WeaklyCoupledMarket(seed);

            Played played = await fixture.PlayAsync(market.Load());

            Assert.True(played.Summary is { Status: RunStatus.Converged, SelfTuning: true, Certified: false }, $"Seed {seed}");
            Assert.All(played.Rounds.SelectMany(round => round.Interventions ?? []), u => Assert.InRange(u, -8, 8));
            Assert.All(played.Outcome.Interventions, (u, agent) => Assert.Equal(market.UStar[agent], u, 1e-3));
        }
    }

    [Theory]
    [InlineData(-1, 9)]
    [InlineData(1, 1)]
    public async Task Substitutes_and_complements_at_radius_0_8_take_under_500_rounds(double w, double d)
    {
        Scenario scenario = CaseStudy(
            $"game={{q: 1, w: {w}, d: {d}, spectral_radius: 0.8, network: {{generate: random-regular, agents: 50, degree: 6}}}}",
            "regulator.target={uniform: [4, 6]}", Irregular);

        RunSummary summary = (await fixture.PlayAsync(scenario)).Summary;

        Assert.Equal((RunStatus.Converged, true), (summary.Status, summary.Guaranteed));
        Assert.InRange(summary.SteerRounds, 1, 500);
    }

    [Fact]
    public async Task Each_intervention_follows_from_that_agents_own_observed_actions()
    {
        Scenario scenario = CaseStudy(Irregular, "timing.observation_delay=1", "steer.rounds=150");

        Played played = await fixture.PlayAsync(scenario);

        for (int agent = 0; agent < 5; agent++)
        {
            IController alone =
                Designer.SelfTuning([scenario.Regulator.Target[agent]], new() { Budget = new([-8], [8]) }).CreateController();
            Assert.Equal(
                played.Rounds.SkipLast(1).Select(round => round.Interventions[agent]),
                played.Observed.SkipLast(1).Select(seen => alone.Intervene([seen[agent]])[0]));
        }
    }

    [Fact]
    public async Task The_bytes_are_the_same_on_any_nodes_under_either_hosting_and_after_resuming()
    {
        string[] sets =
        [
            Irregular, "timing.noise=0.01", "steer.rounds=140", "privacy.mask={epsilon: 5, d: 1}", "game.bounds=[0,9]",
            "regulator.target=[4,null,5,7,7.5]",
            "events=[{round: 30, add: {d: 1}}, {round: 60, target: [null,5,5,6,7]}, {round: 90, budget: 5}]",
        ];

        Played whole = await fixture.PlayAsync(CaseStudy([.. sets, "hosting=actors"]));
        Played pieces = await fixture.PlayInPiecesAsync(CaseStudy(sets).On(nodes: 3), roundsEach: 37);

        Assert.Equal(whole.Bits, pieces.Bits);
        Assert.Equal(whole.Summary.SecondHalfErrorStd, pieces.Summary.SecondHalfErrorStd);
        Assert.All(whole.Rounds[60..^1], round => Assert.Equal(0, round.Interventions[0]));
        Assert.All(whole.Rounds[90..^1], round => Assert.InRange(round.Interventions.Max(Math.Abs), 0, 5));
    }

    [Theory]
    [InlineData("self_tuning")]
    [InlineData("integral")]
    public async Task An_agent_without_a_target_is_left_alone_though_its_budget_excludes_0(string policy)
    {
        Scenario scenario = CaseStudy(
            $"regulator.policy={policy}", "regulator.target={by_name: {1: null, 2: 5.2, 3: null, 4: 7, 5: null}}",
            "regulator.budget=[0.5,8]");

        Played played = await fixture.PlayAsync(scenario);

        Assert.Equal(RunStatus.Converged, played.Summary.Status);
        Assert.Equal((5.2, 7), (Math.Round(played.Outcome.Actions[1], 5), Math.Round(played.Outcome.Actions[3], 5)));
        Assert.All(played.Rounds.SkipLast(1), round => Assert.Equal([0, 0, 0], round.Interventions.Where((_, n) => n % 2 == 0)));
    }

    [Theory]
    [InlineData("regulator.policy=designed", "null for agent 2")]
    [InlineData("regulator.policy=constant", "null for agent 2")]
    [InlineData("regulator.target=[null,null,null,null,null]", "null for every agent")]
    [InlineData("regulator.step=0", "regulator.step")]
    [InlineData("regulator.step=[1,2]", "5 agents")]
    public void What_cannot_be_steered_to_is_refused(string setting, string words)
    {
        var error = Assert.Throws<InputException>(() => CaseStudy("regulator.target=[4,null,5,7,7.5]", setting));

        Assert.Contains(words, error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(10_001)]
    public void Missing_targets_and_steps_are_kept_in_the_resolved_scenario_and_the_brief(int agents)
    {
        Scenario ring = CaseStudy($"game={{q: 1, w: 0.1, d: 1, network: {{generate: ring, agents: {agents}}}}}",
            "regulator.target=3", "regulator.step={uniform: [1, 2]}");
        ring.Regulator.Target[1] = Targets.None;
        using var temp = new TempFolder();
        var folder = new RunFolder(temp.Path);

        ResolvedScenario.Write(folder.Scenario, ring);
        new RegulatorBrief(null, ring.Regulator).Write(folder);

        foreach (var read in new[] { ResolvedScenario.Read(folder.Scenario).Regulator, RegulatorBrief.Read(folder).Settings })
        {
            Assert.Equal(ring.Regulator.Target, read.Target);
            Assert.Equal(ring.Regulator.Step, read.Step);
        }
    }

    [Theory]
    [InlineData("seed=1")]
    [InlineData(Irregular)]
    public async Task Where_the_budget_falls_short_the_run_ends_at_rest_and_names_who_is_held(string timing)
    {
        Scenario scenario = CaseStudy("regulator.budget=[-2,3]", timing);

        Played played = await fixture.PlayAsync(scenario);

        double[] x = played.Outcome.Actions;
        double[] u = played.Outcome.Interventions;
        double[] target = scenario.Regulator.Target;
        Assert.Equal(RunStatus.NotConverged, played.Summary.Status);
        Assert.InRange(played.Summary.SteerRounds, 1, 1000);
        Assert.Equal(["1", "4"], played.Summary.AtLimit);
        Assert.Contains("'1', '4'", played.Summary.Reason, StringComparison.Ordinal);
        Assert.True(u[0] == -2 && x[0] > target[0] && u[3] == 3 && x[3] < target[3]);
        Assert.All([1, 2, 4], agent => Assert.Equal(target[agent], x[agent], 1e-6));
        Assert.All(scenario.Game.InterventionsHolding(x), (holding, agent) => Assert.Equal(holding, u[agent], 1e-5));
    }

    [Fact]
    public async Task A_run_that_is_held_at_a_limit_waits_for_the_event_that_frees_it()
    {
        Played played = await fixture.PlayAsync(CaseStudy("regulator.budget=[-2,3]", "events=[{round: 900, budget: 8}]"));

        Assert.Equal(RunStatus.Converged, played.Summary.Status);
        Assert.Empty(played.Summary.AtLimit);
    }

    [Theory]
    [InlineData("self_tuning", 400)]
    [InlineData("integral", 401)]
    public async Task A_noisy_run_gives_the_mean_and_spread_of_its_error_over_the_second_half(string policy, int rounds)
    {
        Scenario scenario = CaseStudy(
            $"regulator.policy={policy}", "timing.noise=0.3", $"steer.rounds={rounds}", "events=[{round: 300, add: {d: 0.5}}]");

        Played played = await fixture.PlayAsync(scenario);

        double ErrorOf(RoundRecord round) => round.Actions.Zip(scenario.Regulator.Target).Max(x => Math.Abs(x.First - x.Second));
        double[] errors = [.. played.Rounds.Skip(201).Select(ErrorOf)];
        double mean = errors.Average();
        Assert.Equal(mean, played.Summary.SecondHalfErrorMean.Value, 1e-12);
        double spread = Math.Sqrt(errors.Average(error => Math.Pow(error - mean, 2)));
        Assert.Equal(spread, played.Summary.SecondHalfErrorStd.Value, 1e-12);
        Assert.Null((await fixture.PlayAsync(CaseStudy())).Summary.SecondHalfErrorMean);
    }

    private static Scenario CaseStudy(params string[] sets) => ScenarioSource.Default.Load(
        ["regulator={policy: self_tuning, target: [4, 5.2, 5, 7, 7.5], budget: 8}", "hosting=packed", .. sets]);
}
