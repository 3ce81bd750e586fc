using System.Diagnostics;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace AgentsSim.Cli.Tests;

public sealed partial class ReportCommandTests : IDisposable
{
    private readonly TempFolder temp = new();

    public void Dispose() => temp.Dispose();

    [Fact]
    public async Task Report_rebuilds_the_page_that_the_run_wrote()
    {
        (await Tool.RunAsync(temp.Path, "run", "--out", "out", "--set", "record=summary")).Exited(0);
        string written = File.ReadAllText(temp["out/report.html"]);
        File.Delete(temp["out/report.html"]);
        Directory.Delete(temp["out/plots"], recursive: true);

        JsonElement result = (await Tool.RunAsync(temp.Path, "report", "out", "--json")).Exited(0).Json;
        Assert.Equal(written, File.ReadAllText(temp[result.GetProperty("report").GetString()]));
        Assert.True(File.Exists(temp["out/plots/steering.svg"]));
        Assert.Contains("record=csv", (await Tool.RunAsync(temp.Path, "report", "out", "--live")).Exited(2).Errors);
        Assert.Contains("no such folder", (await Tool.RunAsync(temp.Path, "report", "elsewhere")).Exited(2).Errors);
    }

    [Fact]
    public async Task Watching_pausing_and_stepping_change_no_round_locally_or_on_nodes()
    {
        string[] run = ["run", "--set", "timing.activation=0.8", "--set", "timing.during=steering", "--out"];
        (await Tool.RunAsync(temp.Path, [.. run, "alone"])).Exited(0);
        await WatchAsync([.. run, "local", "--live"]);
        await WatchAsync([.. run, "nodes", "--live", "--nodes", "2"]);
        Assert.Equal(File.ReadAllText(temp["alone/trajectory.csv"]), File.ReadAllText(temp["local/trajectory.csv"]));
        Assert.Equal(File.ReadAllText(temp["alone/trajectory.csv"]), File.ReadAllText(temp["nodes/trajectory.csv"]));
    }

    [GeneratedRegex(@"http://\S+")]
    private static partial Regex Address();

    private async Task WatchAsync(string[] args)
    {
        using Process tool = Process.Start(Tool.StartInfo(temp.Path, args));
        try
        {
            using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(4));
            Match address = Match.Empty;
            while (!address.Success)
                address = Address().Match(await tool.StandardError.ReadLineAsync(patience.Token));
            using var page = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new(address.Value) };
            async Task<long> ShownAsync(long atLeast)
            {
                for (; ; await Task.Delay(20, patience.Token))
                {
                    long shown = JsonDocument.Parse(await page.GetStringAsync("rounds/0")).RootElement.GetProperty("cursor")
                        .GetInt64();
                    if (shown >= atLeast)
                        return shown;
                }
            }

            await page.PostAsync("pause", null);
            await page.PostAsync("pace/full", null);
            // A round that was under way when the pause came is still shown.
            long held = await ShownAsync(1);
            await page.PostAsync("step", null);
            Assert.InRange(await ShownAsync(held + 1), held + 1, held + 2);
            await page.PostAsync("play", null);
            await Task.WhenAll(
                tool.StandardOutput.ReadToEndAsync(patience.Token), tool.StandardError.ReadToEndAsync(patience.Token));
            await tool.WaitForExitAsync(patience.Token);
            Assert.Equal(0, tool.ExitCode);
        }
        finally
        {
            tool.Kill(entireProcessTree: true);
        }
    }
}
