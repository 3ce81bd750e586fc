using AgentsSim.Analysis.Live;
using AgentsSim.Analysis.Reports;
using AgentsSim.Hosting;
using AgentsSim.Regulator.Recording;
using AgentsSim.Scenarios;
using PuppeteerSharp;

namespace AgentsSim.Analysis.Tests.Reports;

[Trait("Speed", "Slow")]
public sealed class CapPageTests(Browser browser) : IClassFixture<Browser>, IDisposable
{
    private const string Name = "<img src=x>";

    private readonly TempFolder temp = new();

    public void Dispose() => temp.Dispose();

    [Fact]
    public async Task The_report_draws_totals_and_prices_and_keeps_a_name_as_text()
    {
        SavedRun run = await PlayAsync();

        RunReport.Write(run);

        string page = File.ReadAllText(run.Folder.Report);
        Assert.All(["cap-total-1", "cap-total-2", "cap-prices"], name => Assert.True(File.Exists(temp[$"plots/{name}.svg"])));
        Assert.Contains("&lt;img src=x&gt;</td>", page);
        Assert.DoesNotMatch("<img|NaN|its target", page);
        Assert.Equal(run.Summary.FinalError, run.Digest.Steer[^1].Error);
    }

    [SkippableFact]
    public async Task A_replay_shows_each_total_with_its_limits_of_the_moment_and_its_price()
    {
        SavedRun run = await PlayAsync();
        using var stop = new CancellationTokenSource();
        var url = new TaskCompletionSource<Uri>();
        Task serving = Replay.ServeAsync(run, url.SetResult, stop.Token);
        List<string> errors = [];
        await using IPage page = await browser.OpenAsync(await url.Task, errors);

        await page.WaitForSelectorAsync("#pace:enabled");
        await page.SelectAsync("#pace", "full");
        await page.ShowsAsync("#round", $"{run.Summary.SteerRounds}");

        string[] cells = await page.TextsAsync("#caps td");
        Assert.Equal([Name, "at most 12", "12", Words.Number(run.Summary.Caps[0].Price)], cells[..4]);
        Assert.Equal(2, (await page.TextsAsync("#totals svg")).Length);
        Assert.Empty(await page.TextsAsync("img"));
        Assert.Empty(errors);
        await stop.CancelAsync();
        await serving;
    }

    private async Task<SavedRun> PlayAsync()
    {
        Scenario scenario = ScenarioSource.Example("emissions").Load(
        [
            $"regulator.caps=[{{name: '{Name}', weights: [1.1, 0.9, 0.7, 0.4, 0.1, 0], max: 16}}, {{name: supply, min: 28}}]",
            $"events=[{{round: 30, caps: [{{name: '{Name}', max: 12}}]}}]",
        ]);
        var folder = new RunFolder(temp.Path);
        await using var host = new SimulationHost();
        await host.RunAsync(scenario, new() { Folder = folder });
        return SavedRun.Open(folder, scenario);
    }
}
