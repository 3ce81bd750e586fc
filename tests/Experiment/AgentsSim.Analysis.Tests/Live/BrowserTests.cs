using System.Net;
using AgentsSim.Analysis.Live;
using AgentsSim.Analysis.Reports;
using AgentsSim.Regulator;
using AgentsSim.Regulator.Recording;
using AgentsSim.Scenarios;
using PuppeteerSharp;

namespace AgentsSim.Analysis.Tests.Reports;

[Trait("Speed", "Slow")]
public sealed class BrowserTests(Browser browser) : IClassFixture<Browser>
{
    private readonly List<string> errors = [];

    [SkippableFact]
    public async Task The_page_shows_both_sides_and_pauses_steps_and_sets_the_pace()
    {
        Scenario scenario = Market.Of(5, firstName: Market.Markup);
        await using LiveServer server = LiveServer.Start(scenario);
        await using IPage page = await browser.OpenAsync(server.Url, errors);
        Task Show(int k) =>
            server.Show(new(k, 0, Phase.Steer, [k + 0.5, 2, 3, 4, 5], [-1.25, 0, 0, 0, 0]), [k - 0.5, 2, 3, 4, 5]);

        await page.WaitForSelectorAsync("#play:enabled");
        await page.ClickAsync("#play");
        await page.ShowsAsync("#play", "Play");
        Task held = Show(7);
        await page.ShowsAsync("#round", "7");
        Assert.False(held.IsCompleted);
        string[] known = await page.TextsAsync("#agents tbody tr:first-child td");
        (string q, string d) = (Words.Number(scenario.Game.Q[0], 3), Words.Number(scenario.Game.D[0], 3));
        Assert.Equal([Market.Markup, q, "−0.3", d, "2", "7.5"], known[..6]);
        Assert.Equal(
            [Market.Markup, "?", "?", "?", "4", "6.5", "−1.25"], await page.TextsAsync("#regulator tbody tr:first-child td"));
        Assert.Equal(scenario.Game.Network.Links, (await page.TextsAsync("#agents .network g")).Length);
        Assert.Empty(await page.TextsAsync("#regulator .network g, img"));

        await page.ClickAsync("#step");
        await held.WaitAsync(Browser.Patience);
        held = Show(8);
        await page.ShowsAsync("#round", "8");
        Assert.False(held.IsCompleted);

        await page.SelectAsync("#pace", "full");
        await page.ClickAsync("#play");
        await held.WaitAsync(Browser.Patience);
        await page.WaitForFunctionAsync("async () => (await (await fetch('rounds/0')).json()).pace === null");
        Assert.All(Enumerable.Range(9, 50), k => Assert.True(Show(k).IsCompleted));
        var summary = new RunSummary { Status = RunStatus.Converged, WhyNotCertified = Market.Markup };
        server.Finish(summary, VerdictWords.OfRun(summary, design: null));
        await page.ShowsAsync("#notice strong", "Converged.");
        Assert.Equal(VerdictWords.Lines(design: null, summary), await page.TextsAsync("#verdict.warning"));
        Assert.Empty(await page.TextsAsync(".notice.good, img"));
        Assert.Equal("58", await page.TextAsync("#round"));

        await page.FocusAsync("#rewind");
        await page.Keyboard.PressAsync("Home");
        await page.ShowsAsync("#round", "7");
        Assert.Empty(errors);
    }

    [SkippableFact]
    public async Task An_event_is_marked_for_the_agents_and_only_a_new_goal_for_the_regulator()
    {
        Scenario plain = Market.Of(5, firstName: Market.Markup), scenario = plain with
        {
            Events = new([new(1, "d", Games.ShockKind.Set, [0], [99])], []),
            Regulator = plain.Regulator with { Goals = [new(2, [9, 9, 9, 9, 9], null)] },
        };
        await using LiveServer server = LiveServer.Start(scenario);
        await using IPage page = await browser.OpenAsync(server.Url, errors);

        for (int r = 0; r < 4; r++)
            await server.Show(new(50 + r, 1, Phase.Steer, [1, 2, 3, 4, 5], new double[5]) { SteerRound = r }, [1, 2, 3, 4, 5]);
        await page.ShowsAsync("#round", "53");

        Assert.Equal(
            "Segment 3, since round 52 (round 2 of steering): a new target; the budget is lifted.",
            await page.TextAsync("#segment"));
        Assert.Equal(
            (2, 1), ((await page.TextsAsync("#actions .event")).Length, (await page.TextsAsync("#observed .event")).Length));
        Assert.Equal("99", (await page.TextsAsync("#agents tbody tr:first-child td"))[3]);
        Assert.Equal(
            ("9", "8"), ((await page.TextsAsync("#regulator tbody tr:first-child td"))[4], await page.TextAsync("#error")));
        Assert.Empty(errors);
    }

    [SkippableFact]
    public async Task A_regulator_that_sees_only_totals_is_shown_with_the_count_and_no_agent()
    {
        Scenario open = Market.Of(5);
        Scenario scenario = open with { Regulator = open.Regulator with { Sees = Visibility.Totals } };
        double[] actions = [4, 4.5, 1, 1, 1];
        await using LiveServer server = LiveServer.Start(scenario);
        await using IPage page = await browser.OpenAsync(server.Url, errors);

        await server.Show(new(0, 0, Phase.Steer, actions, new double[5]), actions);
        await page.ShowsAsync("#count span", "3");

        Assert.Equal(["unsettled"], await page.EvaluateExpressionAsync<string[]>(
            "[...document.querySelectorAll('#regulator svg')].filter(svg => svg.checkVisibility()).map(svg => svg.id)"));
        Assert.Empty(await page.TextsAsync("#regulator td"));
        Assert.Single(await page.TextsAsync("#agents #interventions"));
        Assert.Empty(errors);
    }

    [SkippableFact]
    public async Task Another_page_can_neither_read_nor_drive_the_run_even_with_the_address()
    {
        await using LiveServer server = LiveServer.Start(Market.Of(5));
        using var other = new HttpListener { Prefixes = { await FreeAddressAsync() } };
        other.Start();
        _ = other.GetContextAsync()
            .ContinueWith(asked => asked.Result.Response.Close("<p>Other</p>"u8.ToArray(), false), TaskScheduler.Default);
        await using IPage page = await browser.OpenAsync(new(other.Prefixes.Single()));

        string read = await page.EvaluateFunctionAsync<string>(
            """
            async url => {
              await fetch(url + "pause", { method: "POST", mode: "no-cors" }).catch(() => {});
              return fetch(url + "setup").then(response => response.text(), () => "refused");
            }
            """, server.Url.AbsoluteUri);
        Assert.Equal("refused", read);
        await server.Show(Rounds.Make(5, 1)[0], new double[5]).WaitAsync(Browser.Patience);
    }

    [SkippableTheory]
    [InlineData("Csv")]
    [InlineData("Parquet")]
    public async Task A_saved_run_is_replayed_to_its_end_and_again(string kind)
    {
        using var temp = new TempFolder();
        using var stop = new CancellationTokenSource();
        SavedRun run = SavedRun.Open(Market.Run(temp.Path, Market.Of(5) with { Record = Enum.Parse<RecordKind>(kind) }));
        Uri url = null;
        Task serving = Replay.ServeAsync(run, address => url = address, stop.Token);
        await using IPage page = await browser.OpenAsync(url, errors);

        await page.WaitForSelectorAsync("#pace:enabled");
        await page.SelectAsync("#pace", "full");
        await page.ShowsAsync("#notice strong", "Converged.");
        Assert.Equal(VerdictWords.Lines(run.Design, run.Summary)[0], await page.TextAsync("#verdict.good"));
        Assert.Equal($"{TrajectoryReader.Read(TrajectoryReader.Find(run.Folder)).Last().Round}", await page.TextAsync("#round"));
        Assert.Equal("4", await page.TextAsync("#agents tbody td:nth-child(6)"));

        await page.EvaluateExpressionAsync("fetch('pause', { method: 'POST' })");
        await page.ClickAsync("#restart");
        await page.ShowsAsync("#round", "0");
        await page.WaitForSelectorAsync("#verdict[hidden]");
        Assert.Empty(errors);
        await stop.CancelAsync();
        await serving.WaitAsync(Browser.Patience);
        await page.ShowsAsync("#notice strong", "Disconnected.");
    }

    [SkippableFact]
    public async Task A_report_shows_its_pictures_and_keeps_names_as_text()
    {
        using var temp = new TempFolder();
        RunFolder folder = Market.Run(temp.Path, Market.Of(5, firstName: Market.Markup) with { Name = Market.Markup });
        RunReport.Write(folder);
        await using IPage page = await browser.OpenAsync(new(folder.Report), errors);

        Assert.Equal(Market.Markup, await page.TextAsync("h1"));
        Assert.Contains(Market.Markup, await page.TextsAsync("#actions text"));
        Assert.Empty(await page.TextsAsync("img, script"));
        Assert.True(await page.EvaluateExpressionAsync<bool>("document.documentElement.scrollWidth <= innerWidth"));
        Assert.Empty(errors);
    }

    private static async Task<string> FreeAddressAsync()
    {
        await using var site = new LoopbackSite((_, _) => null);
        return site.Url.GetLeftPart(UriPartial.Authority) + "/";
    }
}
