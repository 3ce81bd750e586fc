using AgentsSim.Design;

namespace AgentsSim.Cli.Tests;

/// <summary>Logs as experimenters keep them, from the flags to the saved design.</summary>
public sealed class ExperimentLogTests : IDisposable
{
    private const string Target = "--target 4.5,5.25,6.75", FiveFirms = "--target 4,5.2,5,7,7.5";
    private const string Mapped = "--columns round=Period,agent=Subject,action=Quantity,intervention=Tax";
    private static readonly double[] UStar = [-1.84375, -1.0875, 0.0625];
    private static readonly string Logs = Repository.PathOf("tests/AgentsSim.Cli.Tests/Fixtures/logs");

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("--data date_newest_first.csv")]
    [InlineData("--data date_gap.csv")]
    [InlineData("--data date_long.csv")]
    [InlineData("--data ids_200.csv")]
    [InlineData("--data pandas_pivot.csv")]
    [InlineData("--data same_row.csv --same-row")]
    [InlineData("--data stata_dot.csv --noise-bound 1.2e-6")]
    [InlineData("--data log.mat")]
    [InlineData("--actions X.csv --interventions U.csv")]
    [InlineData("--actions log.mat:X --interventions log.mat:U")]
    public async Task Each_export_gives_the_certified_design(string flags)
    {
        (await Design($"{flags} {Target}")).Exited(0);

        Assert.True(Saved.Certified);
        AssertNear(UStar, Saved.UStar);
    }

    [Fact]
    public async Task Merged_cells_lose_no_round()
    {
        ToolResult result = (await Design($"--data log-multi.xlsx {FiveFirms} --json")).Exited(0);

        Assert.Equal((115, true), (result.Json.GetProperty("rounds").GetInt32(), Saved.Certified));
    }

    [Fact]
    public async Task Taxes_hold_in_the_log_the_budget_and_the_folder()
    {
        Assert.Contains($"{Mapped} --taxes", (await Design($"--data period_subject.csv {Target}")).Exited(2).Errors);
        ToolResult result = (await Design($"--data period_subject.csv {Target} {Mapped} --taxes --budget=-1,9")).Exited(0);

        Assert.Contains("u* (tax)", result.Output);
        Assert.True(Saved is { Certified: true, Taxes: true, Budget.Max: [9, 9, 9] });
        AssertNear([.. UStar.Select(u => -u)], Saved.UStar);
        (await Tool.RunAsync(folder.Path, "verify", "out")).Exited(0);
        (await Tool.RunAsync(folder.Path, "report", "out")).Exited(0);
        Assert.Contains("a tax", File.ReadAllText(folder["out/report.html"]));
        ToolResult audit = (await Tool.RunAsync(folder.Path, "audit", "out", "--same-row")).Exited(0);
        Assert.Matches(@"\n +2 +1\.25 +9\n", audit.Output);
        Assert.Contains("--same-row: no effect on a folder", audit.Errors);
    }

    [Theory]
    [InlineData($"--data same_row.csv {Target}", "Give --same-row")]
    [InlineData($"--data minus99.csv {Target}", "-99 in line 14 (round 12)")]
    [InlineData($"--data log-round4.csv {FiveFirms}", "Rounding to 4 decimals explains that: --noise-bound 0.00019")]
    [InlineData("--data rs2_105.csv --target 6.2,6.9 --budget=-4,4", "--noise-bound 0.2 ")]
    [InlineData("--data clip2.csv --target 6,6,2 --budget=-12,12", "agent 3 at 0 in 65 rounds. Give --bounds=0,inf")]
    public async Task A_misfit_comes_with_its_risk_first_and_then_its_cause(string flags, string cause)
    {
        string output = (await Design(flags)).Exited(0).Output;

        Assert.Contains("may destabilize the game", output.Split('\n')[0]);
        Assert.Contains(cause, output);
    }

    [Fact]
    public async Task Declared_bounds_make_a_clipped_log_exact()
    {
        (await Design("--data clip2.csv --target 6,6,2 --budget=-12,12 --bounds=0,inf")).Exited(0);

        AssertNear([-1, -1.6, 2.6], Saved.UStar);
        Assert.Contains("none binds in the region", (await Tool.RunAsync(folder.Path, "verify", "out")).Exited(0).Output);
    }

    [Fact]
    public async Task A_log_that_varies_too_little_claims_no_u_star()
    {
        ToolResult result = await Design("--data cl4.csv --target 5.4,6.9,5.4,5.6 --noise-bound 0.005 --budget=-8,8");

        Assert.Contains("varies too little", result.Exited(1).Output);
        Assert.Null(Saved.UStar);
    }

    [Theory]
    [InlineData("--data date_long.csv --sheet 2", 0, "--sheet has no effect")]
    [InlineData("--data date_long.csv --columns period=round", 2, "but not 'period'")]
    [InlineData("--actions X.csv", 2, "--actions and --interventions go together")]
    [InlineData("--actions X.csv --interventions U.csv --where a=1", 2, "not for two matrices")]
    [InlineData("--same-row", 2, "Name the log")]
    public async Task No_flag_is_ignored_in_silence(string flags, int exit, string message) =>
        Assert.Contains(message, (await Design($"{flags} {Target}")).Exited(exit).Errors);

    private ControllerDesign Saved => DesignFiles.Load(folder["out"]);

    private static void AssertNear(double[] expected, double[] actual) =>
        Assert.Equal(expected, actual, (one, other) => Math.Abs(one - other) < 1e-6);

    private Task<ToolResult> Design(string flags) => Tool.RunAsync(Logs, ["design", "--out", folder["out"], .. flags.Split(' ')]);
}
