using System.Net;
using System.Xml.Linq;
using AgentsSim.Analysis.Live;
using AgentsSim.Analysis.Reports;
using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Design;
using AgentsSim.Protocol.Settings;
using AgentsSim.Regulator;
using AgentsSim.Regulator.Recording;
using AgentsSim.Scenarios;
using AgentsSim.Scenarios.Networks;

namespace AgentsSim.Analysis.Tests.Reports;

[Trait("Speed", "Slow")]
public sealed class RunReportTests : IDisposable
{
    private readonly TempFolder temp = new();

    public void Dispose() => temp.Dispose();

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    [InlineData(14)]
    public void A_report_is_one_offline_file_whose_pictures_are_also_saved(int agents)
    {
        RunFolder folder = Market.Run(temp.Path, Market.Of(agents) with { Description = "The graph is a stand-in." });
        string page = Report(folder);
        string[] promised = ["actions", "interventions", "error", "lyapunov", "region", "poles", "network", "welfare", "money"];
        foreach (string svg in promised.Select(name => File.ReadAllText(Path.Combine(folder.Plots, name + ".svg"))))
        {
            Assert.Equal("svg", XElement.Parse(svg).Name.LocalName);
            Assert.Contains(svg.TrimEnd(), File.ReadAllText(folder.Report));
        }
        Assert.All(["The graph is a stand-in.", "<strong>Certified.", "certified decay", "round, values"],
            text => Assert.Contains(text, page));
        Assert.DoesNotMatch("<script|<link|src=|href=\"[^#]|NaN", page);
        Assert.Equal(page, Report(folder));
    }

    [Fact]
    public void The_report_and_the_live_page_show_what_the_regulator_was_told_of_the_network()
    {
        Scenario plain = Market.Of(5, budget: null);
        var design = new DesignOptions { Network = DeclaredNetwork.Of(plain.Game.Network, Knowledge.Links) };
        Scenario scenario = plain with { Regulator = plain.Regulator with { Design = design } };
        string page = Report(Market.Run(temp.Path, scenario)), told = $"{plain.Game.Network.Links} links, without weights";
        static LiveSetup Live(Scenario played) =>
            new FrameSampler(played, played.Game.Network.Names, played.Regulator, false).Setup;

        Assert.All([told, "given the declared links", "certified decay"], text => Assert.Contains(text, page));
        Assert.Contains(told, Live(scenario).Told);
        Assert.Contains("Links, but no weights", Live(scenario).ToldNetwork);
        Assert.Null(Live(plain).Told ?? Live(plain).ToldNetwork);
    }

    [Fact]
    public void A_run_outside_its_certificate_is_never_called_certified_and_gets_no_promised_decay()
    {
        string page = Report(Market.Run(temp.Path, Market.Of(5, budget: null), overreaction: 40));
        Assert.All(["Diverged.", "Not certified.", "The agents changed after the probe."], text => Assert.Contains(text, page));
        Assert.DoesNotMatch("Certified|certified decay|certified region|NaN", page);
    }

    [Theory]
    [InlineData("DesignFailed", "No design.")]
    [InlineData("Interrupted", "Interrupted.")]
    public void A_run_that_never_steered_shows_its_probe_and_the_reason(string status, string headline)
    {
        Scenario scenario = Market.Of(3);
        RunFolder folder = Rounds.Record(temp.Path, RecordKind.Summary, Rounds.Make(3, 5));
        JsonFile.Write(
            folder.Summary, new RunSummary { Status = Enum.Parse<RunStatus>(status), Reason = "more rounds are needed" });
        string page = Report(folder, scenario);
        Assert.All([headline, "More rounds are needed.", "Actions while probing"], text => Assert.Contains(text, page));
        Assert.DoesNotMatch("Certified|steering round<", page);
    }

    [Fact]
    public void A_killed_run_gets_the_same_pictures_from_its_trajectory()
    {
        RunFolder folder = Market.Run(temp.Path, Market.Of(5));
        Report(folder);
        string money = File.ReadAllText(temp["plots/money.svg"]);
        Array.ForEach([folder.Summary, folder.Digest, temp["plots/money.svg"]], File.Delete);
        Assert.Contains("Unfinished.", Report(folder));
        Assert.Equal(money, File.ReadAllText(temp["plots/money.svg"]));
    }

    [Fact]
    public void A_regulators_own_folder_is_reported_without_the_game()
    {
        RunFolder folder = Market.Run(temp.Path, Market.Of(5));
        File.Delete(folder.Scenario);
        string page = Report(folder);
        Assert.All(
            ["Actions and their targets", "The Lyapunov value", "not in this folder"], text => Assert.Contains(text, page));
        Assert.DoesNotContain("Welfare", page);
    }

    [Fact]
    public void Free_mode_shows_its_staleness_and_that_it_is_not_repeatable()
    {
        RunFolder folder = Rounds.Record(temp.Path, RecordKind.Summary, Rounds.Make(3, 20));
        var age = new Staleness(1234, 0.0052, 0.031);
        JsonFile.Write(folder.Summary,
            new RunSummary { Status = RunStatus.NotConverged, Repeatable = false, Staleness = new(age, age, age) });
        string page =
            Report(folder, Market.Of(3) with { Timing = new() { Mode = TimingMode.Free, Loss = new([0.1, 0.2, 0.25]) } });
        Assert.All(
            ["Not repeatable.", "1,234", "5.2 ms", "31 ms", "no barrier", "10% to 25% of"], text => Assert.Contains(text, page));
        Assert.DoesNotContain("bit for bit", page);
    }

    [Fact]
    public void A_report_does_not_grow_with_agents_or_rounds()
    {
        const int Agents = 20_000;
        List<RoundRecord> rounds = Rounds.Make(Agents, 10);
        RunFolder folder = Rounds.Record(
            temp.Path, RecordKind.Summary, [.. Enumerable.Range(0, 1000).Select(k => rounds[6 + (k % 3)] with { Round = k })]);
        Assert.Contains("Bands cover all 20,000 agents", Report(folder, Market.Of(Agents)));
        Assert.InRange(new FileInfo(folder.Report).Length, 1, 1_500_000);
    }

    [Fact]
    public void Files_that_do_not_belong_together_are_refused()
    {
        Assert.Contains("holds no results", Assert.Throws<InputException>(() => Report(new(temp.Path))).Message);
        RunFolder folder = Rounds.Record(temp.Path, RecordKind.Summary, Rounds.Make(3, 9));
        Assert.Contains(folder.Digest, Assert.Throws<InputException>(() => Report(folder, Market.Of(4))).Message);
    }

    private static string Report(RunFolder folder, Scenario scenario = null)
    {
        RunReport.Write(SavedRun.Open(folder, scenario));
        return WebUtility.HtmlDecode(File.ReadAllText(folder.Report));
    }
}
