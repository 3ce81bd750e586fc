using AgentsSim.Analysis.Reports;
using AgentsSim.Regulator;
using AgentsSim.Regulator.Recording;

namespace AgentsSim.Analysis.Tests.Reports;

/// <summary>Files that version 1 wrote. Every later release must open them: never regenerate them.</summary>
public sealed class FixtureTests : IDisposable
{
    private readonly TempFolder temp = new();

    public void Dispose() => temp.Dispose();

    [Fact]
    public void A_version_1_run_is_read_and_reported()
    {
        SavedRun run = SavedRun.Open(Copy("run"));
        List<RoundRecord> rounds = [.. TrajectoryReader.Read(run.Folder.TrajectoryParquet)];
        Assert.Equal(["north", "south"], run.Digest.SampledNames);
        Assert.Equal((RunStatus.NotConverged, 15, 5), (run.Summary.Status, rounds.Count, run.Digest.Steer.Count));
        Assert.Equal(6 + rounds[0].Interventions[0], rounds[1].Actions[0]);
        Assert.Equal(rounds[^1].Actions, run.Digest.LastActions);
        Rounds.AssertSame(rounds[..10], TrajectoryReader.Read(run.Folder.RegulatorLog).Take(10));

        RunReport.Write(run);
        Assert.All(
            ["Two firms", "Not converged", "ActionBatch"], text => Assert.Contains(text, File.ReadAllText(run.Folder.Report)));
    }

    [Fact]
    public void A_version_1_recorder_is_resumed()
    {
        RunFolder folder = Copy("stopped");
        List<RoundRecord> rounds = Rounds.Make(2, 12);
        using (TrajectoryRecorder recorder = Rounds.Open(
            folder.Root, RecordKind.Parquet, 2, File.ReadAllBytes(temp["stopped/recorder.bin"])))
        {
            rounds[8..].ForEach(recorder.Write);
            recorder.Complete();
        }
        Rounds.AssertSame(rounds, TrajectoryReader.Read(folder.TrajectoryParquet));
        Assert.Equal(
            File.ReadAllText(Rounds.Record(temp["whole"], RecordKind.Summary, rounds).Digest), File.ReadAllText(folder.Digest));
    }

    private RunFolder Copy(string name)
    {
        string fixtures = Repository.PathOf("tests/Experiment/AgentsSim.Analysis.Tests/Reports/Fixtures/v1");
        foreach (string file in Directory.GetFiles(Path.Combine(fixtures, name), "*", SearchOption.AllDirectories))
        {
            string copy = temp[Path.GetRelativePath(fixtures, file)];
            Directory.CreateDirectory(Path.GetDirectoryName(copy));
            File.Copy(file, copy);
        }
        return new(temp[name]);
    }
}
