using System.Text.Json.Nodes;
using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Games;
using AgentsSim.Regulator;
using AgentsSim.Regulator.Recording;
using AgentsSim.Regulator.Rounds;
using AgentsSim.Scenarios;

namespace AgentsSim.Hosting.Tests;

/// <summary>The verdict on the example with nonlinear firms, and on what departs from it.</summary>
public class GuaranteeTests(HostFixture fixture) : IClassFixture<HostFixture>
{
    [Theory]
    [InlineData]
    [InlineData("timing.activation=round_robin", "timing.inertia=0.3")]
    [InlineData("timing.activation=one_at_a_time")]
    [InlineData(
        "timing.observation_delay={uniform: [0, 3], per: message}", "timing.neighbor_delay={uniform: [0, 4], per: message}")]
    [InlineData("regulator.budget=null", "game.bounds=null")]
    [InlineData("regulator.target=[4, null, 5, null, 7.5]")]
    [InlineData("game.w=-3", "events=[{round: 30, set: {w: -1}}]")]
    [InlineData("regulator.budget=[-1, 1]", "events=[{round: 30, budget: [-6, 6]}]")]
    public async Task It_is_guaranteed_and_converges_but_is_not_certified(params string[] sets)
    {
        RunSummary run = await RunAsync(Example(sets));
        Assert.Null(run.WhyNotGuaranteed);
        Assert.True(run is { Guaranteed: true, Certified: false, Status: RunStatus.Converged });
        List<string> lines = VerdictWords.Lines(design: null, run);
        Assert.StartsWith("Guaranteed:", lines[0], StringComparison.Ordinal);
        Assert.StartsWith("The run is not certified.", lines[^1], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("game.w=-3", ReasonKind.StrongCoupling, "weak coupling")]
    [InlineData("game.parameters.rate=1", ReasonKind.UnsuitedResponse, "agent 'Birch'")]
    [InlineData("timing.noise=0.01", ReasonKind.OutsideAssumptions, "noise")]
    [InlineData("timing.loss=[0, 0, 1, 0, 0]", ReasonKind.OutsideAssumptions, "timing.loss")]
    [InlineData("regulator.budget=[-2, 2]", ReasonKind.BudgetTooSmall, "What is guaranteed is less")]
    [InlineData("regulator.target=[4, 5.2, 0, 7, 7.5]", ReasonKind.TargetOutsideBounds, "agent 'Cedar'")]
    [InlineData("events=[{round: 30, scale: {w: 2}}]", ReasonKind.StrongCoupling, "weak coupling")]
    [InlineData("events=[{round: 30, links: [[Alder, Birch, 5]]}]", ReasonKind.StrongCoupling, "weak coupling")]
    [InlineData("events=[{round: 30, target: 11}]", ReasonKind.BudgetTooSmall, "above its limit of 6")]
    [InlineData("events=[{round: 30, add: {d: 20}}]", ReasonKind.BudgetTooSmall, "below its limit of -6")]
    public async Task The_assumption_that_fails_is_named(string set, ReasonKind kind, string words)
    {
        RunSummary run = await RunAsync(Example(set, "steer.rounds=40"));
        Assert.False(run.Guaranteed);
        Assert.Equal(kind, run.WhyNotGuaranteedKind);
        Assert.Equal($"The run is not guaranteed. {run.WhyNotGuaranteed}", VerdictWords.Lines(design: null, run)[0]);
        Assert.Contains(words, run.WhyNotGuaranteed, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_run_that_was_stopped_as_diverged_is_never_guaranteed()
    {
        RunSummary run = await RunAsync(Example("game.bounds=null", "regulator.budget=null", "regulator.step=1e18"));
        Assert.True(run is { Status: RunStatus.Diverged, Guaranteed: false, WhyNotGuaranteedKind: ReasonKind.Diverged });
    }

    [Fact]
    public async Task Code_is_not_checked_unless_something_else_is_known_to_fail()
    {
        Scenario scenario = Example("steer.rounds=5");
        scenario = scenario with { Game = scenario.Game with { Response = new Code() } };
        RunSummary run = await RunAsync(scenario);
        Assert.Null(run.Guaranteed);
        Assert.StartsWith("The guarantee was not checked.", VerdictWords.Lines(design: null, run)[0], StringComparison.Ordinal);
        Assert.False((await RunAsync(scenario with { Timing = Samples.Unruly })).Guaranteed);
    }

    [Fact]
    public void Free_mode_is_denied_and_an_unknown_timing_model_is_left_open()
    {
        PlayFeature unknown = new("speed_limit", "a speed limit");
        Assert.Equal(ReasonKind.Uncheckable, GuaranteeRules.AgainstTiming([unknown]).Kind);
        Assert.Same(
            Reasons.FreeClocks, GuaranteeRules.AgainstTiming([unknown, .. Example("timing.mode=free").Timing.Features()]));
    }

    [Fact]
    public async Task A_regulator_without_the_game_does_not_check()
    {
        Deployment parts = Example().On(nodes: 2);
        RunOutcome outcome = await fixture.Host.RunAsync(parts, new() { AsksNodes = true });
        RunSummary alone = outcome.Concluded(new(outcome.KnownFeatures, parts.Regulator.Brief.Settings), new()).Summary;
        Assert.True(outcome.Summary.Guaranteed);
        Assert.True(alone is { Guaranteed: null, WhyNotGuaranteedKind: ReasonKind.Uncheckable });
    }

    [Fact]
    public async Task A_certified_run_is_not_guaranteed_and_only_its_summary_says_so()
    {
        RunOutcome outcome = await fixture.Host.RunAsync(Samples.Game(3), new());
        Assert.True(outcome.Summary is { Certified: true, Guaranteed: false, WhyNotGuaranteedKind: ReasonKind.OtherLaw });
        Assert.DoesNotContain(
            VerdictWords.Lines(outcome.Design, outcome.Summary),
            line => line.Contains("guarantee", StringComparison.OrdinalIgnoreCase));
    }

    [Fact]
    public async Task The_summary_holds_null_as_null_and_an_earlier_one_has_no_verdict()
    {
        using var temp = new TempFolder();
        JsonFile.Write(temp["summary.json"], await RunAsync(Example("game.response=d + u + 0.1 * floor(s)", "steer.rounds=5")));
        JsonObject stored = JsonNode.Parse(File.ReadAllText(temp["summary.json"])).AsObject();
        Assert.Null(stored["guaranteed"]);
        Assert.Equal("uncheckable", (string)stored["why_not_guaranteed_kind"]);

        Assert.All(["guaranteed", "why_not_guaranteed", "why_not_guaranteed_kind"], field => Assert.True(stored.Remove(field)));
        temp.Write("earlier.json", stored.ToJsonString());
        Assert.True(JsonFile.Read<RunSummary>(temp["earlier.json"]) is { Guaranteed: null, WhyNotGuaranteed: null });
    }

    private static Scenario Example(params string[] sets) =>
        ScenarioSource.Example("nonlinear-firms").Load(sets).PreferringPacked();

    private async Task<RunSummary> RunAsync(Scenario scenario) => (await fixture.Host.RunAsync(scenario, new())).Summary;

    private sealed class Code : SuppliedResponse
    {
        public override double Next(in Payoff payoff, double[] parameters, double aggregate, double intervention, double last) =>
            payoff.BestResponse(aggregate, intervention);
    }
}
