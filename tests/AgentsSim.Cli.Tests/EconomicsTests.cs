using System.Globalization;
using System.Text.Json;

namespace AgentsSim.Cli.Tests;

public sealed class EconomicsTests : IDisposable
{
    private static readonly string[] Names = ["=North", "East", "West"];

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_poor_panel_gets_errors_and_warnings_from_design_and_audit_and_no_target()
    {
        WritePanel();

        ToolResult design = (await Run("design", "--data", "panel.csv", "--taxes", "--target", "70", "--out", "gains")).Exited(0);
        ToolResult audit = (await Run("audit", "panel.csv", "--taxes", "--out", "audit")).Exited(0);
        ToolResult goal =
            await Run("design", "--data", "panel.csv", "--taxes", "--goal", "total", "--effort", "9", "--out", "no");

        Assert.Matches(@"u\* \(tax\) +standard error", design.Output);
        Assert.Matches(@"West +70 +\d+ +[\d.]+\s", design.Output);
        Assert.All([design, audit], result =>
        {
            Assert.Contains("\"no change\"", result.Output, StringComparison.Ordinal);
            Assert.Matches(@"(?s)wrong sign for 1 of 3 agents \('East'\).*unstable.*extrapolation.*trends", result.Errors);
        });
        Assert.Matches("too poor to choose a target from.*'East'.*trends", goal.Exited(1).Output + goal.Errors);
        Assert.False(Directory.Exists(folder["no"]));
        using JsonDocument stored = JsonDocument.Parse(File.ReadAllText(folder["gains/design.json"]));
        Assert.Equal(3, stored.RootElement.GetProperty("u_star_standard_error").GetArrayLength());
        Assert.All(
            [folder["gains/influence.csv"], folder["audit/influence.csv"]],
            path => Assert.StartsWith("agent,multiplier,key_player\n'=North,", File.ReadAllText(path), StringComparison.Ordinal));
    }

    [Fact]
    public async Task An_audit_replaces_neither_a_designs_influence_nor_a_users_file()
    {
        WritePanel();
        (await Run("design", "--data", "panel.csv", "--taxes", "--target", "70", "--out", "gains")).Exited(0);
        string ofDesign = File.ReadAllText(folder["gains/influence.csv"]);
        folder.Write("mine/influence.csv", "mine");

        (await Run("audit", "gains")).Exited(0);
        (await Run("audit", "gains", "--out", "mine", "--force")).Exited(2);

        Assert.Equal(ofDesign, File.ReadAllText(folder["gains/influence.csv"]));
        Assert.Equal("mine", File.ReadAllText(Assert.Single(Directory.GetFiles(folder["mine"]))));
    }

    // A price lowers sales in all three markets. But demand grows in the first, and the second's seller sees each shock coming.
    private void WritePanel()
    {
        var random = new Random(1);
        double[] sales = [100, 100, 100];
        List<string> lines = ["round,agent,action,intervention"];
        for (int year = 0; year < 40; year++)
        {
            for (int n = 0; n < Names.Length; n++)
            {
                double shock = 6 * (random.NextDouble() - 0.5);
                double price = 20 + (n == 1 ? (0.5 * shock) + (0.5 * random.NextDouble()) : 4 * random.NextDouble());
                lines.Add(string.Create(CultureInfo.InvariantCulture, $"{year},{Names[n]},{sales[n]},{price}"));
                sales[n] = 120 - price + shock + (n == 0 ? 5 * Math.Pow(1.1, year) : 0);
            }
        }
        folder.Write("panel.csv", string.Join('\n', lines));
    }

    private Task<ToolResult> Run(params string[] args) => Tool.RunAsync(folder.Path, args);
}
