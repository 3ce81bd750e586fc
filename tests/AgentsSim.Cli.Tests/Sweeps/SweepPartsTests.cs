using AgentsSim.Analysis.Reports;
using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Hosting.Sweeps;
using AgentsSim.Regulator.Recording;
using AgentsSim.Scenarios;
using CsCheck;

namespace AgentsSim.Cli.Tests.Sweeps;

public sealed class SweepPartsTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("k=1, 2 ,3", "1", "2", "3")]
    [InlineData("k=[-8, 8],[-4,4],null", "[-8, 8]", "[-4,4]", "null")]
    [InlineData("k={uniform: [0, 3], per: link},2", "{uniform: [0, 3], per: link}", "2")]
    [InlineData("k='a,b''s]',\"c\\\",d\",it's=x", "'a,b''s]'", "\"c\\\",d\"", "it's=x")]
    [InlineData("k=max(0,d+u+w*s),d+u+w*s", "max(0,d+u+w*s)", "d+u+w*s")]
    [InlineData("k=a),(b", "a)", "(b")]
    public void Only_commas_outside_brackets_and_quotes_part_values(string option, params string[] values) =>
        Assert.Equal(values, VaryOption.Parse(option).Values);

    [Theory]
    [InlineData("k=0:0.1:0.3", "0", "0.1", "0.2", "0.3")]
    [InlineData("k=1:3,10", "1", "2", "3", "10")]
    [InlineData("k=1:-0.75:-1", "1", "0.25", "-0.5")]
    [InlineData("k=1e-3:1e-3:2e-3,'1:2'", "0.001", "0.002", "'1:2'")]
    public void A_range_stands_for_its_values(string option, params string[] values) =>
        Assert.Equal(values, VaryOption.Parse(option).Values);

    [Theory]
    [InlineData("k=0:0.3:0.1")]
    [InlineData("k=0:0:1")]
    [InlineData("k=3:1")]
    [InlineData("k=0:1e-20:1e9")]
    [InlineData("k")]
    [InlineData("=1")]
    [InlineData("k=")]
    [InlineData("k=1,,2")]
    [InlineData("k=[1,2")]
    [InlineData("k=[1,2}")]
    [InlineData("k='a")]
    [InlineData("k=0,5,0,7")]
    public void A_malformed_list_is_refused(string option) => Assert.Throws<InputException>(() => VaryOption.Parse(option));

    [Fact]
    public void A_list_is_refused_or_split_without_loss() => Gen.String[Gen.Char["ab(),,[]{}'\"\\:"], 0, 12].SampleSeeded(text =>
    {
        Axis? axis = null;
        Exception? error = Record.Exception(() => axis = VaryOption.Parse("k=" + text));
        Assert.True(error is InputException || string.Join(',', axis!.Values) == text);
    }, count: 2000);

    [Theory]
    [InlineData(0, "timing.loss=0")]
    [InlineData(1, "timing.loss=0", "timing.loss=0.1")]
    [InlineData(1, "timing.loss=0,0.1", "timing={inertia: 0.1}")]
    [InlineData(2, "seed=1,2")]
    [InlineData(int.MaxValue, "timing.loss=0,0.1")]
    public void A_grid_that_cannot_mean_what_it_says_is_refused(int repeats, params string[] vary) =>
        Assert.Throws<InputException>(() => Plan(repeats, vary));

    [Fact]
    public void A_varied_seed_is_the_run_s_seed() => Assert.Equal(["seed=9"], Plan(1, "seed=4,9").SetsOf(1));

    [Fact]
    public async Task Rows_keep_their_order_and_a_failure_keeps_those_before_it()
    {
        SweepPlan plan = Plan(500, "timing.loss=0,0.1");
        using (RunsFile file = RunsFile.Open(folder.Path, plan))
        {
            var runner = new ShuffledRunner(failing: 700);
            await Assert.ThrowsAsync<MachineException>(() => SweepLoop.RunAsync(runner, file, plan.Runs, null, default));
            Assert.InRange(runner.MostAtOnce, 2, runner.Capacity);
        }
        Assert.Equal(Enumerable.Range(0, 700).Select(
            run => $"{run},{run / 2},{(run % 2 == 0 ? "0" : "0.1")},{plan.FirstSeed + run},{run}"),
            File.ReadLines(RunsFile.PathIn(folder.Path)).Skip(1));
    }

    [Fact]
    public void Rows_that_were_sorted_are_left_alone_and_still_reported()
    {
        SweepPlan plan = Write(Plan(3, "game.q=[1, 1, 1, 1, 1],2"), run => run % 2 == 0 ? (int)(10 + run) : null);
        string[] lines = File.ReadAllLines(RunsFile.PathIn(folder.Path)), sorted = [lines[0], .. lines.Skip(1).Reverse()];
        File.WriteAllLines(RunsFile.PathIn(folder.Path), sorted);

        Assert.Throws<InputException>(() => RunsFile.Open(folder.Path, plan));
        Assert.Equal(sorted, File.ReadAllLines(RunsFile.PathIn(folder.Path)));
        SweepGrid grid = SweepReport.Write(folder.Path);
        Assert.Equal((1.0, 12.0, 0.0), (grid[0, 0, 0].Share, grid[0, 0, 0].Settling, grid[0, 1, 0].Share));
        // Settling rounds 10, 12 and 14 have a standard deviation of 2, and Student's quantile is 4.3027.
        Assert.Equal(4.3027 * 2 / Math.Sqrt(3), grid[0, 0, 0].SettlingMargin, 1e-3);
        Assert.Equal(0.4385, grid[0, 0, 0].ShareInterval.Low, 1e-4);

        File.WriteAllLines(RunsFile.PathIn(folder.Path),
            sorted.Select(line => line.Replace("converged", "converged.", StringComparison.Ordinal)));
        Assert.Throws<InputException>(() => SweepReport.Write(folder.Path));
    }

    [Fact]
    public void A_large_grid_is_pooled_and_values_stay_text()
    {
        string many = string.Join(',', Enumerable.Range(1, 100)), some = string.Join(',', Enumerable.Range(1, 13));
        Write(Plan(1, $"steer.rounds={many}", "name=<script>,=cmd", $"game.d={some}"), run => (int)run);
        SweepGrid grid = SweepReport.Write(folder.Path);

        Assert.Equal(("1…3", 34, 3 * 13), (grid.Across.Values[0], grid.Across.Values.Count, grid[0, 0, 1].Runs));
        Assert.Equal(["game.d"], grid.Pooled);
        Assert.DoesNotContain("<script>", File.ReadAllText(folder["report.html"]), StringComparison.Ordinal);
        Assert.Contains(",'=cmd,", File.ReadAllText(folder["runs.csv"]), StringComparison.Ordinal);
    }

    [Fact]
    public void A_changed_network_file_stops_a_resume()
    {
        string path = folder.Write("s.yaml", "game: {q: 1, w: -0.2, d: 3, network: {file: net.csv}}\nregulator: {target: 2}\n");
        SweepPlan Checked(double weight)
        {
            folder.Write("net.csv", FormattableString.Invariant($"source,target,weight\na,b,{weight}\nb,a,0.5\n"));
            SweepPlan plan = SweepPlanner.Plan(ScenarioSource.FromFile(path), [], [], 1);
            return plan with { Fingerprint = SweepPlanner.CheckCells(plan, _ => { }, null, default).Fingerprint };
        }

        Assert.Null(SweepPlanner.Difference(Checked(0.5), Checked(0.5)));
        Assert.Contains(
            "a file that the scenario names", SweepPlanner.Difference(Checked(0.5), Checked(0.6)), StringComparison.Ordinal);
    }

    [Fact]
    public void A_sweep_of_format_version_1_opens_and_can_carry_on()
    {
        foreach (string file in Directory.GetFiles(Repository.PathOf("tests/AgentsSim.Cli.Tests/Fixtures/v1/sweep")))
            File.Copy(file, folder[Path.GetFileName(file)]);
        SweepPlan plan = SweepPlan.Read(folder.Path);
        Assert.Equal((4, 2), (SweepReport.Write(folder.Path).Total.Runs, SweepGrid.Read(folder.Path).Total.Converged));
        Assert.Equal(plan.Fingerprint, SweepPlanner.CheckCells(plan, _ => { }, null, default).Fingerprint);

        // Its new rows are played by the regulator that played the old ones, also if the command is given again.
        using (Sweep again = Sweep.Open(folder.Path, plan with { LeavesMaxDelayOpen = true }, force: false, []))
            Assert.Null(SweepPlanner.SourceOf(plan).Load(again.Plan.SetsOf(4)).Regulator.Design.Timing);
        Assert.DoesNotContain("regulator.design.max_delay=0", (plan with { Sets = ["regulator.design.max_delay=2"] }).SetsOf(4));
        using (RunsFile rows = RunsFile.Open(folder.Path, plan with { Repeats = 9 }))
        {
            Assert.Equal(4, rows.Rows);
            rows.Append(RunsFile.Outcome(new() { Status = RunStatus.Diverged, TotalError = 1, TotalPaid = 2 }));
        }
        string[] lines = File.ReadAllLines(RunsFile.PathIn(folder.Path));
        Assert.Equal(lines[0].Split(',').Length, lines[^1].Split(',').Length);
    }

    [Fact]
    public void A_sweep_that_was_begun_without_the_sums_of_its_probes_is_carried_on_without_them()
    {
        SweepPlan plan = Plan(2, "steer.rounds=90,20");
        RunsFile.Open(folder.Path, plan).Dispose();
        string header = File.ReadAllText(folder["runs.csv"]).Split(",probe_error")[0] + "\n";
        File.WriteAllText(folder["runs.csv"], header);
        using (RunsFile rows = RunsFile.Open(folder.Path, plan))
        {
            var run = new RunSummary { Status = RunStatus.Diverged, TotalError = 1, TotalPaid = 2, ProbeError = 3 };
            rows.Append(RunsFile.Outcome(run with { WhyNotGuaranteed = "A reason, with \"commas, and\" quotes." }));
        }

        string[] lines = File.ReadAllLines(folder["runs.csv"]);
        Assert.EndsWith(",total_error,total_paid", lines[0], StringComparison.Ordinal);
        Assert.EndsWith(",1,2", lines[1], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_guarantee_is_mapped_only_if_the_self_tuning_law_steered(bool selfTuning)
    {
        SweepPlan plan = Plan(2, "steer.rounds=90,20");
        JsonFile.Write(SweepPlan.PathIn(folder.Path), plan);
        bool?[] verdicts = selfTuning ? [true, false, true, null] : [false, false, false, false];
        var run = new RunSummary { Status = RunStatus.NotConverged, SelfTuning = selfTuning };
        using (RunsFile rows = RunsFile.Open(folder.Path, plan))
        {
            foreach (bool? verdict in verdicts)
                rows.Append(RunsFile.Outcome(run with { Guaranteed = verdict }));
        }

        SweepGrid grid = SweepReport.Write(folder.Path);

        Assert.Equal([selfTuning ? 2 : 0, 0], [grid[0, 0, 0].Guaranteed, grid[0, 1, 0].Guaranteed]);
        Assert.Equal(selfTuning, File.Exists(folder["plots/guaranteed-1.svg"]));
        Assert.Equal(!selfTuning, File.Exists(folder["plots/certified-1.svg"]));
    }

    [Fact]
    public async Task Policies_meet_the_same_game_and_share_a_picture()
    {
        SweepPlan plan = Write(Plan(2, "regulator.policy=designed,none,integral", "steer.rounds=90,20"), _ => 1);

        await PolicyCurves.WriteAsync(folder.Path, plan, default);
        SweepReport.Write(folder.Path);

        Assert.Equal([0, 1, 0, 1, 0, 1, 6, 7, 6], Enumerable.Range(0, 9).Select(run => plan.UnderFirstPolicy(run)));
        Assert.Contains(
            ",total_paid,probe_error,probe_paid", File.ReadLines(folder["runs.csv"]).First(), StringComparison.Ordinal);
        string picture = File.ReadAllText(folder["plots/policies.svg"]);
        Assert.All(
            [">designed<", ">none<", ">integral, gain 0.1<"], label => Assert.Contains(label, picture, StringComparison.Ordinal));
    }

    private static SweepPlan Plan(int repeats, params string[] vary) =>
        SweepPlanner.Plan(ScenarioSource.Default, [], [.. vary.Select(VaryOption.Parse)], repeats);

    private SweepPlan Write(SweepPlan plan, Func<long, int?> settled)
    {
        JsonFile.Write(SweepPlan.PathIn(folder.Path), plan);
        using RunsFile file = RunsFile.Open(folder.Path, plan);
        while (file.Rows < plan.Runs)
            file.Append(RunsFile.Outcome(new()
            {
                Status = settled(file.Rows) is null ? RunStatus.Diverged : RunStatus.Converged,
                SettledRound = settled(file.Rows)
            }));
        return plan;
    }

    /// <summary>Ends runs out of order: every fiftieth waits for a later one to start.</summary>
    private sealed class ShuffledRunner(long failing) : ISweepRunner
    {
        private readonly TaskCompletionSource[] started = [.. Enumerable.Range(0, 1010).Select(_ => new TaskCompletionSource())];
        private int atOnce;

        public int Capacity => 4;

        public int MostAtOnce { get; private set; }

        public async Task<string> RunAsync(long run, CancellationToken cancel)
        {
            MostAtOnce = Math.Max(MostAtOnce, Interlocked.Increment(ref atOnce));
            started[run].SetResult();
            await (run % 50 == 0 ? started[run + 7].Task.WaitAsync(cancel) : Task.CompletedTask).ConfigureAwait(
                ConfigureAwaitOptions.ForceYielding);
            Interlocked.Decrement(ref atOnce);
            return run == failing ? throw new MachineException("gone") : $"{run}";
        }

        public ValueTask DisposeAsync() => ValueTask.CompletedTask;
    }
}
