using AgentsSim.Analysis.Live;
using AgentsSim.Analysis.Privacy.Audits;
using AgentsSim.Analysis.Reports;
using AgentsSim.Common;
using AgentsSim.Hosting;
using AgentsSim.Regulator.Recording;
using AgentsSim.Scenarios;

namespace AgentsSim.Analysis.Tests.Privacy;

[Trait("Speed", "Slow")]
public sealed class TotalsAuditTests : IDisposable
{
    private readonly TempFolder temp = new();

    private RunFolder Run => new(temp.Path);

    public void Dispose() => temp.Dispose();

    [Fact]
    public async Task Under_targets_it_knows_the_actions_that_were_on_them_and_nothing_of_the_game()
    {
        AuditRecord audit = await AuditAsync("privacy", "privacy=null");

        Assert.True(audit is { Estimate: null, Error: null, Links: { Real: 17, Found: 0 }, Totals.Responses: [] });
        Assert.InRange(audit.Totals.OnTarget.Rounds, 10, audit.Rounds / 2);
        Assert.Equal(8 * audit.Totals.OnTarget.Rounds, audit.Totals.OnTarget.Actions);
        Assert.InRange(audit.Totals.OnTarget.Error.Value, double.Epsilon, 1e-6);
        Assert.InRange(audit.Totals.Shares.Ones, 0.49, 0.51);
        Assert.InRange(audit.Totals.Shares.Readable, 0, 2);
    }

    [Fact]
    public async Task An_agent_that_the_budget_holds_off_its_target_is_not_taken_to_be_on_it()
    {
        AuditRecord audit = await AuditAsync("privacy", "privacy=null", "regulator.budget=3", "hosting=packed");

        Assert.EndsWith(",0", File.ReadLines(Run.RegulatorLog).Last());
        Assert.Equal(0, audit.Totals.OnTarget.Actions);
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(1, "events=null", "regulator.caps=[{name: supply, weights: 1, min: 40}]")]
    public async Task Under_a_cap_it_learns_how_the_total_answers_the_price(int sign, params string[] sets)
    {
        PriceResponse response = Assert.Single((await AuditAsync("emissions", sets)).Totals.Responses);

        Assert.Equal(sign, Math.Sign(response.Slope));
        Assert.Equal(response.TrueSlope.Value, response.Slope, 0.01);
        Assert.Equal(response.TrueFreeTotal.Value, response.FreeTotal, 0.01);
    }

    [Fact]
    public async Task A_price_that_never_moved_shows_no_slope()
    {
        AuditRecord audit = await AuditAsync("emissions", "events=null", "regulator.caps.emissions.max=100");

        Assert.Empty(audit.Totals.Responses);
    }

    [Fact]
    public async Task A_cap_beside_targets_for_all_but_one_gives_that_one_away()
    {
        string[] sets = ["regulator.sees=totals", "privacy=null", "regulator.caps=[{name: all, weights: 1, max: 100}]"];
        const string AllButCedar = "regulator.target=[7, 4, null, 2, 7, 3, 6, 6]";
        bool Warns(string target) => ScenarioSource.Example("privacy").Load([.. sets, target]).Warnings
            .Any(warning => warning.Contains("show the regulator what", StringComparison.Ordinal));

        Assert.Equal(["Cedar"], (await AuditAsync("privacy", [.. sets, AllButCedar])).Totals.SingledOut);
        Assert.True(Warns(AllButCedar));
        Assert.False(Warns("regulator.target=[7, null, null, null, 7, 3, 6, 6]"));
    }

    [Fact]
    public async Task Shares_without_masks_or_with_a_mask_used_twice_are_read_and_damaged_ones_are_refused()
    {
        ShareFindings alone = (await AuditAsync("emissions", "events=null", "hosting=packed")).Totals.Shares;
        Assert.Equal(1, alone.Parties);
        Assert.InRange(alone.Readable, alone.Words * 0.8, alone.Words);

        string header = File.ReadLines(Run.RegulatorShares).First();
        int words = header.Split(',').Length - 3;
        string mask = string.Concat(Enumerable.Repeat(",0x6896cff4e7c0b3a7a80c22fff559dd20", words));
        File.WriteAllText(Run.RegulatorShares, $"{header}\n0,1,1{mask}\n1,1,1{mask}\n2,1,1,0x68");
        Assert.Equal(words, TotalsView.OfFolder(Run, default).Record.Totals.Shares.Readable);

        File.AppendAllText(Run.RegulatorShares, "\n");
        Assert.Contains("line 4", Assert.Throws<InputException>(() => TotalsView.OfFolder(Run, default)).Message);
    }

    [Fact]
    public async Task A_cap_may_have_quotes_and_line_breaks_in_its_name()
    {
        const string Caps = """regulator.caps=[{name: "a \"b\",\n1,2\nc", weights: 1, max: 20}]""";

        AuditRecord audit = await AuditAsync("emissions", "events=null", Caps);

        Assert.Equal(Assert.Single(audit.Totals.Responses).TrueSlope.Value, audit.Totals.Responses[0].Slope, 0.01);
    }

    [Fact]
    public async Task The_live_page_is_given_the_count_that_the_regulator_logged_and_no_observed_action()
    {
        Scenario scenario = ScenarioSource.Example("privacy")
            .Load(["regulator.sees=totals", "privacy=null", "regulator.budget=3", "events=[{round: 150, target: 5}]"]);
        await using var host = new SimulationHost();
        await host.RunAsync(scenario, new() { Folder = Run });
        var sampler = new FrameSampler(scenario, scenario.Game.Network.Names, scenario.Regulator, replay: true);

        LiveFrame[] frames = [.. TrajectoryReader.Read(Run.TrajectoryCsv).Select(round => sampler.FrameOf(round, round.Actions))];

        Assert.Equal(File.ReadLines(Run.RegulatorLog).Skip(1), frames.Select(frame => $"{frame.Round},{frame.Unsettled}"));
        Assert.All(frames, frame => Assert.Null(frame.Observed));
    }

    [Fact]
    public async Task The_report_draws_the_caps_from_a_folder_that_holds_no_action()
    {
        Scenario scenario = ScenarioSource.Example("emissions").Load(["regulator.sees=totals", "hosting=packed"]);
        await using var host = new SimulationHost();
        await host.RunAsync(scenario, new() { Folder = Run });
        foreach (string ofExperimenter in (string[])[Run.Scenario, Run.TrajectoryCsv, Run.Digest])
            File.Delete(ofExperimenter);

        RunReport.Write(Run);

        Assert.Contains("Total: emissions", File.ReadAllText(Run.Report), StringComparison.Ordinal);
    }

    private async Task<AuditRecord> AuditAsync(string example, params string[] sets)
    {
        Scenario scenario = ScenarioSource.Example(example).Load(["regulator.sees=totals", .. sets]);
        await using var host = new SimulationHost();
        await host.RunAsync(scenario, new() { Folder = Run });
        return TotalsScoring.Score(TotalsView.OfFolder(Run, default), scenario.Game, Run);
    }
}
