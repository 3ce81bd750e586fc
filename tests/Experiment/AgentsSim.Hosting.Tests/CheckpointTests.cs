using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Design;
using AgentsSim.Protocol.Settings;
using AgentsSim.Regulator;
using AgentsSim.Regulator.Recording;
using AgentsSim.Regulator.Rounds;
using AgentsSim.Scenarios;

namespace AgentsSim.Hosting.Tests;

public sealed class CheckpointTests(HostFixture fixture) : IClassFixture<HostFixture>, IDisposable
{
    private static readonly Scenario Unruly = Samples.Game(4, radius: 0.5).With(new ProbeSettings(Rounds: 60, Guard: 14)) with
    {
        Timing = Samples.Unruly with { During = TimingScope.Steering },
        Mask = new(Epsilon: 5, D: 1),
        Steer = new(25),
    };

    private readonly TempFolder temp = new();

    private RunFolder Folder => new(temp["run"]);

    public void Dispose() => temp.Dispose();

    [Theory]
    [InlineData(1, RecordKind.Csv)]
    [InlineData(3, RecordKind.Parquet)]
    internal async Task A_run_interrupted_again_and_again_ends_as_an_undisturbed_one(int nodes, RecordKind record)
    {
        Scenario scenario = Unruly with { Record = record };
        var calm = new RunFolder(temp["calm"]);
        RunSummary expected = (await fixture.Host.RunAsync(scenario, new() { Folder = calm })).Summary, summary;
        long designRound = expected.ProbeRounds + expected.ProbeEpisodes;
        int interruptions = 0;

        while ((summary = await InterruptAsync(scenario.On(nodes), round => round % 13 == 0 || round == designRound - 1))
            .Status == RunStatus.Interrupted)
            interruptions++;

        Assert.True(interruptions > 5 && expected.SteerRounds > 13);
        Assert.Equal((expected.Status, expected.AgentUpdates, expected.FinalError),
            (summary.Status, summary.AgentUpdates, summary.FinalError));
        Assert.Equal(File.ReadAllBytes(calm.RegulatorLog), File.ReadAllBytes(Folder.RegulatorLog));
        Assert.Equal(Rows(calm), Rows(Folder));
    }

    [Fact]
    public async Task An_unbroken_run_resumes_before_during_and_after_its_design()
    {
        Scenario scenario = Unruly.With(new ProbeSettings(Rounds: 30) { Restarts = false });
        var calm = new RunFolder(temp["calm"]);
        await fixture.Host.RunAsync(scenario, new() { Folder = calm });
        using var stop = new CancellationTokenSource();
        var duringDesign = new RunOptions { Folder = Folder, Progress = new StopAt("fitting the log", stop) };

        await InterruptAsync(scenario.On(2), round => round == 12);
        await InterruptAsync(scenario.On(2), round => round == 29);
        Assert.Null((await fixture.Host.RunAsync(scenario.On(2), duringDesign, stop.Token)).Design);
        await InterruptAsync(scenario.On(2), round => round == 30);
        await InterruptAsync(scenario.On(2), round => round == 33);
        await InterruptAsync(scenario.On(2), _ => false);

        Assert.Equal(File.ReadAllBytes(calm.TrajectoryCsv), File.ReadAllBytes(Folder.TrajectoryCsv));
        Assert.Equal(File.ReadAllBytes(calm.RegulatorLog), File.ReadAllBytes(Folder.RegulatorLog));
    }

    [Fact]
    public async Task Rounds_played_after_the_last_checkpoint_are_dropped_and_played_again()
    {
        var calm = new RunFolder(temp["calm"]);
        await fixture.Host.RunAsync(Unruly, new() { Folder = calm });
        await InterruptAsync(Unruly.On(1), round => round == 10);
        var crash = new Watcher((round, _) => Assert.NotEqual(Phase.Steer, round.Phase));
        var doomed = new RunOptions { Folder = Folder, Watcher = crash, CheckpointInterval = TimeSpan.MaxValue };
        await Assert.ThrowsAnyAsync<Exception>(() => fixture.Host.RunAsync(Unruly, doomed));
        List<long> replayed = [];

        await fixture.Host.RunAsync(
            Unruly, new() { Folder = Folder, Watcher = new Watcher((round, _) => replayed.Add(round.Round)) });

        Assert.Equal(11, replayed[0]);
        Assert.Equal(File.ReadAllBytes(calm.TrajectoryCsv), File.ReadAllBytes(Folder.TrajectoryCsv));
    }

    [Theory]
    [InlineData("regulator.checkpoint")]
    [InlineData("node-1.10.checkpoint")]
    public async Task A_damaged_checkpoint_is_named_and_nothing_is_lost(string name)
    {
        await InterruptAsync(Unruly.On(1), round => round == 10);
        string path = Path.Combine(Folder.Checkpoints, name), trajectory = File.ReadAllText(Folder.TrajectoryCsv);
        byte[] whole = File.ReadAllBytes(path), flipped = [.. whole];
        flipped[whole.Length / 2] ^= 1;

        foreach (byte[] damaged in new[] { flipped, whole[..^1], whole[..40], [] })
        {
            File.WriteAllBytes(path, damaged);
            var error = await Assert.ThrowsAsync<InputException>(() => fixture.Host.RunAsync(Unruly, new() { Folder = Folder }));
            Assert.StartsWith($"{path}: this checkpoint is damaged", error.Message, StringComparison.Ordinal);
        }
        Assert.Equal(trajectory, File.ReadAllText(Folder.TrajectoryCsv));
    }

    [Fact]
    public async Task A_checkpoint_of_another_scenario_is_refused()
    {
        await InterruptAsync(Unruly.On(1), round => round == 10);

        Scenario[] others = [Unruly with { Seed = 2 }, Unruly with { Game = Unruly.Game with { D = [1, 2, 3, 4] } }];
        foreach (Scenario other in others)
        {
            var error = await Assert.ThrowsAsync<InputException>(() => fixture.Host.RunAsync(other, new() { Folder = Folder }));
            Assert.Contains("another scenario", error.Message, StringComparison.Ordinal);
        }
    }

    [Fact]
    public void A_folder_in_use_is_refused()
    {
        using (FolderLock.Take(Folder.Root))
            Assert.Contains(
                "in use", Assert.Throws<InputException>(() => FolderLock.Take(Folder.Root)).Message, StringComparison.Ordinal);
        FolderLock.Take(Folder.Root).Dispose();
    }

    private static string[] Rows(RunFolder folder) => [.. TrajectoryReader.Read(TrajectoryReader.Find(folder))
        .Select(row => $"{row.Round} {row.Episode} {row.Phase} {string.Join(' ', row.Actions.Concat(row.Interventions ?? []))}")];

    private async Task<RunSummary> InterruptAsync(Deployment deployment, Func<long, bool> when)
    {
        using var interrupt = new CancellationTokenSource();
        var options = new RunOptions
        {
            Folder = Folder,
            Watcher = new Watcher((round, _) =>
            {
                if (when(round.Round))
                    interrupt.Cancel();
            }),
        };
        return (await fixture.Host.RunAsync(deployment, options, interrupt.Token)).Summary;
    }

    private sealed class StopAt(string phase, CancellationTokenSource stop) : IProgress<ProgressReport>
    {
        public void Report(ProgressReport value)
        {
            if (value.Phase == phase)
                stop.Cancel();
        }
    }
}
