using AgentsSim.Common;
using AgentsSim.Regulator.Policies;
using AgentsSim.Regulator.Recording;
using AgentsSim.Scenarios;

namespace AgentsSim.Hosting.Tests;

[Trait("Speed", "Slow")]
public class ProbeLimitTests(HostFixture fixture) : IClassFixture<HostFixture>
{
    private const string Holds = "timing.activation=0.5";

    [Theory]
    [InlineData("timing.activation=0.0001", "timing.during: steering")]
    [InlineData("regulator.probe.limit=10", "regulator.probe.rounds")]
    [InlineData("regulator.probe={limit: 10, restarts: false}", "regulator.probe.rounds")]
    public async Task A_probe_that_is_sure_to_pass_its_limit_is_not_begun(string setting, string remedy)
    {
        Scenario scenario = Ring(setting);

        RunSummary summary = (await fixture.PlayAsync(scenario)).Summary;

        Assert.Equal((RunStatus.DesignFailed, 0), (summary.Status, summary.ProbeRounds));
        Assert.Contains("regulator.probe.limit", summary.Reason, StringComparison.Ordinal);
        Assert.Contains(remedy, summary.Reason, StringComparison.Ordinal);
        Assert.Null(ProbeLength.Forecast(scenario.Regulator));
    }

    [Theory]
    [InlineData("designed")]
    [InlineData("constant")]
    public async Task Holds_end_at_their_limit_whatever_length_was_asked_for_and_wherever_the_run_is_resumed(string policy)
    {
        Scenario scenario = Ring(Holds, "regulator.probe={limit: 500, rounds: 80}", $"regulator.policy={policy}");

        Played whole = await fixture.PlayAsync(scenario);
        Played pieces = await fixture.PlayInPiecesAsync(scenario.On(nodes: 2), roundsEach: whole.Rounds.Count);

        Assert.Equal(RunStatus.DesignFailed, whole.Summary.Status);
        Assert.InRange(whole.Summary.ProbeRounds, 81, 500);
        Assert.Matches(@"in hold \d+ of 11: .* allows 500\.", whole.Summary.Reason);
        Assert.Equal(whole.Summary.Reason, pieces.Summary.Reason);
    }

    [Fact]
    public async Task A_limit_that_a_probe_just_keeps_changes_no_round()
    {
        Played free = await fixture.PlayAsync(Ring(Holds));

        Played limited = await fixture.PlayAsync(Ring(Holds, $"regulator.probe.limit={free.Summary.ProbeRounds}"));

        Assert.Equal(free.Bits, limited.Bits);
    }

    [Fact]
    public async Task A_probe_that_a_release_without_limits_began_is_finished()
    {
        using var temp = new TempFolder();
        string stopped = Repository.PathOf("tests/AgentsSim.Cli.Tests/Fixtures/v1/stopped-probing");
        foreach (string file in Directory.GetFiles(stopped, "*", SearchOption.AllDirectories))
            File.Copy(file, temp.Write(Path.GetRelativePath(stopped, file), ""), overwrite: true);
        var folder = new RunFolder(temp.Path);
        Scenario stored = ResolvedScenario.Read(folder.Scenario);
        Scenario limited = stored.With(stored.Regulator.Probe with { Rounds = null, Limit = 1 });

        RunSummary summary = (await fixture.Host.RunAsync(limited, new() { Folder = folder })).Summary;

        Assert.Equal(RunStatus.Converged, summary.Status);
        Assert.Equal(RunStatus.DesignFailed, (await fixture.PlayAsync(limited)).Summary.Status);
    }

    [Fact]
    public async Task A_length_that_was_asked_for_is_not_limited()
    {
        RunSummary summary = (await fixture.PlayAsync(Ring("regulator.probe={limit: 10, rounds: 80}"))).Summary;

        Assert.Equal((RunStatus.Converged, 80), (summary.Status, summary.ProbeRounds));
    }

    [Fact]
    public async Task A_later_probe_that_would_pass_the_limit_is_given_up()
    {
        Scenario scenario = Ring("regulator.probe.limit=45", "regulator.adapt=true", "events=[{round: 20, scale: {q: 1.2}}]");

        RunSummary summary = (await fixture.PlayAsync(scenario)).Summary;

        Assert.Equal(RunStatus.Converged, summary.Status);
        Assert.Contains("regulator.probe.limit", Assert.Single(summary.LaterProbes).Reason, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("seed=1")]
    [InlineData("regulator.probe.restarts=false")]
    [InlineData("regulator.knows=weights")]
    [InlineData("regulator.design={method: diagonal, max_delay: 0}")]
    public async Task The_forecast_and_the_total_of_progress_are_the_rounds_that_are_then_played(string setting)
    {
        Scenario scenario = Ring(setting);
        var heard = new ProbeReports();

        int rounds = (await fixture.Host.RunAsync(scenario, new() { Progress = heard })).Summary.ProbeRounds;

        Assert.Equal($"The probe is expected to take {rounds} rounds.", ProbeLength.Forecast(scenario.Regulator));
        Assert.Equal([rounds], heard.Select(report => report.Total).Distinct());
        Assert.Equal(rounds, heard[^1].Done);
    }

    [Fact]
    public async Task Progress_counts_holds_and_not_the_rounds_that_were_asked_for()
    {
        Scenario scenario = Ring(Holds, "regulator.probe.rounds=80");
        var heard = new ProbeReports();

        await fixture.Host.RunAsync(scenario, new() { Progress = heard });

        Assert.Contains("each of 11 interventions", ProbeLength.Forecast(scenario.Regulator), StringComparison.Ordinal);
        Assert.Equal(
            Enumerable.Range(1, 11).Select(hold => $"Probing, hold {hold} of 11, round"),
            heard.Select(report => report.Phase).Distinct());
        Assert.All(heard, report => Assert.Equal(0, report.Total));
    }

    [Fact]
    public void The_limit_is_kept_in_the_brief_and_the_resolved_scenario()
    {
        Scenario scenario = Ring("regulator.probe.limit=77");
        using var temp = new TempFolder();
        var folder = new RunFolder(temp.Path);

        new RegulatorBrief(null, scenario.Regulator).Write(folder);
        ResolvedScenario.Write(folder.Scenario, scenario);

        Assert.Equal(77, RegulatorBrief.Read(folder).Settings.Probe.Limit);
        Assert.Equal(77, ResolvedScenario.Read(folder.Scenario).Regulator.Probe.Limit);
    }

    private static Scenario Ring(params string[] settings) => ScenarioSource.Default.Load(
    [
        "game={q: 1, w: -0.1, d: 10, network: {generate: ring, agents: 5}}", "regulator={target: 5}",
        "regulator.design.fallback=estimates", .. settings,
    ]);

    private sealed class ProbeReports : List<ProgressReport>, IProgress<ProgressReport>
    {
        public void Report(ProgressReport value)
        {
            if (value.Phase.StartsWith("Probing", StringComparison.Ordinal))
                Add(value);
        }
    }
}
