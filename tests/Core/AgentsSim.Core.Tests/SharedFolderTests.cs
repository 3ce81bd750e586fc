using AgentsSim.Common;

namespace AgentsSim.Core.Tests;

/// <summary>Commands that meet in one folder: at the same time, one inside another's, or after a kill.</summary>
public sealed class SharedFolderTests : IDisposable
{
    private readonly TempFolder temp = new();

    public void Dispose() => temp.Dispose();

    [Fact]
    public async Task Of_two_runs_that_start_together_one_is_told_of_the_other()
    {
        for (int race = 0; race < 40; race++)
        {
            var output = new OutputFolder(temp[$"run-{race}"], Force: false, ["summary.json"]);
            using var start = new Barrier(2);
            List<IDisposable> held = [];
            Exception Claim()
            {
                start.SignalAndWait();
                return Record.Exception(() =>
                {
                    IDisposable exclusive = output.Claim();
                    held.Add(exclusive);
                    AtomicFile.WriteText(Path.Combine(output.Root, "summary.json"), "{}");
                });
            }

            Exception[] errors = await Task.WhenAll(Task.Run(Claim), Task.Run(Claim));
            held.ForEach(exclusive => exclusive.Dispose());

            Assert.Contains(
                "in use by a run", Assert.Single(errors, error => error is not null).Message, StringComparison.Ordinal);
        }
    }

    [Theory]
    [InlineData("run/design-2")]
    [InlineData("run/design-2/deeper")]
    [InlineData("run/design-7")]
    [InlineData("run/regulator")]
    [InlineData("run/checkpoints")]
    [InlineData("run/plots/../plots/")]
    public void A_subfolder_of_a_run_is_no_place_for_other_results(string folder)
    {
        WriteRun();

        var refusal = Assert.Throws<InputException>(() => new OutputFolder(temp[folder], Force: true, []).Claim());

        Assert.Contains("part of the results in", refusal.Message, StringComparison.Ordinal);
        Assert.Throws<InputException>(() => OwnFiles.Track(temp[folder]));
        Assert.Equal(["scenario.resolved.json", "design-2/design.json"], OwnFiles.In(temp["run"]));
    }

    [Theory]
    [InlineData("run/audit")]
    [InlineData("elsewhere/plots")]
    public void A_folder_that_the_run_has_no_use_for_may_hold_results(string folder)
    {
        WriteRun();

        new OutputFolder(temp[folder], Force: false, []).Claim().Dispose();

        Assert.True(File.Exists(Path.Combine(temp[folder], "agentssim.files")));
    }

    [Fact]
    public void What_a_killed_run_left_half_written_goes_from_all_its_subfolders()
    {
        WriteRun();
        OwnFiles.Track(temp["run/other"]);
        string[] folders = ["run", "run/design-2", "run/regulator", "run/checkpoints", "run/plots", "run/other"];
        string[] partial = [.. folders.Select(folder => Scratch.PathIn(Directory.CreateDirectory(temp[folder]).FullName))];
        Array.ForEach(partial, path => File.WriteAllText(path, "half"));

        FolderLock.Take(temp["run"]).Dispose();

        Assert.Equal([partial[^1]], partial.Where(File.Exists));
    }

    [Fact]
    public void A_file_from_another_run_is_known_to_have_changed()
    {
        WriteRun();
        Assert.False(OwnFiles.HasChanged(temp["run/design-2/design.json"]));

        File.WriteAllText(temp["run/design-2/design.json"], "[]");

        Assert.True(OwnFiles.HasChanged(temp["run/design-2/design.json"]));
    }

    [Fact]
    public void A_long_list_is_followed_through_our_own_writes_and_those_of_another_process()
    {
        WriteRun();
        string list = temp["run/agentssim.files"];
        File.AppendAllLines(list, Enumerable.Range(3, 1000).Select(number => $"2:00 design-{number}/design.json"));
        AtomicFile.WriteText(temp["run/ours.json"], "{}");
        Assert.Contains("ours.json", OwnFiles.In(temp["run"]));

        File.Copy(temp["run/ours.json"], temp["run/theirs.json"]);
        Assert.DoesNotContain("theirs.json", OwnFiles.In(temp["run"]));
        File.AppendAllLines(list, [File.ReadLines(list).Last().Replace("ours", "theirs", StringComparison.Ordinal)]);

        Assert.Contains("theirs.json", OwnFiles.In(temp["run"]));
    }

    private void WriteRun()
    {
        OwnFiles.Track(temp["run"]);
        AtomicFile.WriteText(temp["run/scenario.resolved.json"], "{}");
        AtomicFile.WriteText(temp["run/design-2/design.json"], "{}");
    }
}
