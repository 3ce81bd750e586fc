using System.Globalization;
using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Regulator;
using AgentsSim.Regulator.Recording;
using CsCheck;

namespace AgentsSim.Analysis.Tests.Reports;

[Trait("Speed", "Slow")]
public sealed class TrajectoryTests : IDisposable
{
    private readonly TempFolder temp = new();

    public void Dispose() => temp.Dispose();

    [Fact]
    public void Csv_has_the_documented_layout_in_any_locale()
    {
        CultureInfo.CurrentCulture = new("") { NumberFormat = { NumberDecimalSeparator = ",", NegativeSign = "~" } };
        using (var writer = TrajectoryCsvWriter.Open(temp["log.csv"], ["a", "=b, \"c\"\nd"]))
        {
            writer.Write(new(0, 0, Phase.Probe, [0.1, -2], [1e-7, 3]));
            writer.Write(new(1, 1, Phase.Steer, [1.5, 4], null));
        }
        Assert.Equal(
            "round,episode,phase,x_a,\"x_=b, \"\"c\"\"\nd\",u_a,\"u_=b, \"\"c\"\"\nd\"\n" +
            "0,0,probe,0.1,-2,1E-07,3\n1,1,steer,1.5,4,,\n",
            File.ReadAllText(temp["log.csv"]));
        Assert.Equal([1.5, 4], TrajectoryReader.Read(temp["log.csv"]).Last().Actions);
    }

    [Theory]
    [InlineData("Csv")]
    [InlineData("Parquet")]
    public void Every_number_reads_back_bit_for_bit(string kind)
    {
        double[] edges = [-0.0, double.Epsilon, -2.2250738585072014E-308, double.MaxValue, double.NegativeInfinity, double.NaN];
        Gen.Long.Select(BitConverter.Int64BitsToDouble).Where(double.IsFinite).Array[1, 200].SampleSeeded(drawn =>
        {
            double[] values = [.. drawn, .. edges];
            List<RoundRecord> rounds = [new(0, 0, Phase.Probe, values, values), new(1, 0, Phase.Probe, values, null)];
            RunFolder folder = Rounds.Record(temp.Path, Enum.Parse<RecordKind>(kind), rounds);
            Rounds.AssertSame(rounds, TrajectoryReader.Read(TrajectoryReader.Find(folder)));
        }, count: 10);
    }

    [Fact]
    public void A_binary_log_is_whole_after_every_round_and_resumes_where_it_was_saved()
    {
        (List<RoundRecord> rounds, string path) = (Rounds.Make(agents: 5000, count: 8), temp["probe.npy"]);
        OwnFiles.Track(temp.Path);
        byte[] saved;
        using (var first = new NpyRounds(path, 5000, state: null))
        {
            rounds[..3].ForEach(first.Write);
            saved = SavedState.Pack(first.Save);
            first.Write(rounds[7]);
            Rounds.AssertSame([.. rounds[..3], rounds[7]], TrajectoryReader.Read(path));
        }
        using (NpyRounds second = SavedState.Unpack(path, saved, state => new NpyRounds(path, 5000, state)))
            rounds[3..].ForEach(second.Write);

        Rounds.AssertSame(rounds, TrajectoryReader.Read(path));
        File.WriteAllBytes(path, File.ReadAllBytes(path)[..^1]);
        Assert.Throws<InputException>(() => TrajectoryReader.Read(path).First());
    }

    [Fact]
    public void Two_files_that_share_their_cells_each_get_their_own_numbers()
    {
        var cells = new CsvCells();
        List<RoundRecord> actual = Rounds.Make(agents: 600, count: 8);
        List<RoundRecord> seen = [.. actual.Select((round, k) => round with { Actions = actual[k - (k % 2)].Actions })];
        using (var log = TrajectoryCsvWriter.Open(temp["log.csv"], new NumberedNames(600), cells: cells))
        using (var trajectory = TrajectoryCsvWriter.Open(temp["trajectory.csv"], new NumberedNames(600), cells: cells))
        {
            for (int k = 0; k < actual.Count; k++)
            {
                log.Write(seen[k]);
                trajectory.Write(actual[k]);
            }
        }

        Rounds.AssertSame(seen, TrajectoryReader.Read(temp["log.csv"]));
        Rounds.AssertSame(actual, TrajectoryReader.Read(temp["trajectory.csv"]));
    }

    [Theory]
    [InlineData("Csv", 1, 40)]
    [InlineData("Csv", 9000, 9)]
    [InlineData("Parquet", 3, 40)]
    [InlineData("Parquet", 33_000, 13)]
    [InlineData("Summary", 3, 3500)]
    public void A_resumed_run_leaves_the_same_bytes(string kindName, int agents, int count)
    {
        RecordKind kind = Enum.Parse<RecordKind>(kindName);
        List<RoundRecord> rounds = Rounds.Make(agents, count), lost = Rounds.Make(agents, 5, seed: 2);
        RunFolder plain = Rounds.Record(temp["plain"], kind, rounds);

        (byte[] checkpoint, int done) = (null, 0);
        foreach (int stop in (int[])[0, 3, 6, count - 2, count])
        {
            using TrajectoryRecorder recorder = Rounds.Open(temp["resumed"], kind, agents, checkpoint);
            rounds[done..stop].ForEach(recorder.Write);
            if (stop % 2 == 1)
                recorder.Complete();
            (checkpoint, done) = (recorder.Checkpoint(), stop);
            lost.ForEach(round => recorder.Write(round with { Phase = Phase.Steer }));
            if (stop == 6)
                recorder.Complete();
        }
        using (TrajectoryRecorder recorder = Rounds.Open(temp["resumed"], kind, agents, checkpoint))
            recorder.Complete();

        string[] files = Directory.GetFiles(plain.Root);
        Assert.Equal(kind == RecordKind.Summary ? 1 : 2, files.Length);
        foreach (string file in files)
            Assert.True(
                File.ReadAllBytes(file).SequenceEqual(File.ReadAllBytes(temp["resumed/" + Path.GetFileName(file)])), file);
        if (kind != RecordKind.Summary)
            Rounds.AssertSame(rounds, TrajectoryReader.Read(TrajectoryReader.Find(plain)));
    }

    [Fact]
    public void Parquet_is_readable_without_being_completed()
    {
        List<RoundRecord> rounds = Rounds.Make(66_000, 3);
        using (TrajectoryRecorder recorder = Rounds.Open(temp.Path, RecordKind.Parquet, 66_000))
            rounds.ForEach(recorder.Write);
        Rounds.AssertSame(rounds[..2], TrajectoryReader.Read(temp["trajectory.parquet"]));
    }

    [Theory]
    [InlineData("cut", "shorter than its checkpoint")]
    [InlineData("edited", "was changed after its checkpoint")]
    [InlineData("deleted", "is missing")]
    public void A_trajectory_that_no_longer_fits_its_checkpoint_says_so(string damage, string message)
    {
        byte[] checkpoint = RecordAndCheckpoint();
        string path = temp["trajectory.csv"], text = File.ReadAllText(path);
        if (damage == "deleted")
            File.Delete(path);
        else
            File.WriteAllText(path, damage == "cut" ? text[..^1] : text.ReplaceLineEndings("\r\n"));
        string before = File.Exists(path) ? File.ReadAllText(path) : null;

        var error = Assert.Throws<InputException>(() => Rounds.Open(temp.Path, RecordKind.Csv, 3, checkpoint));
        Assert.Contains(path, error.Message);
        Assert.Contains(message, error.Message);
        Assert.Equal(before, File.Exists(path) ? File.ReadAllText(path) : null);
    }

    [Fact]
    public void A_checkpoint_that_is_cut_short_or_from_another_run_is_refused()
    {
        byte[] checkpoint = RecordAndCheckpoint();
        for (int length = 0; length < checkpoint.Length; length += 37)
            Assert.Throws<InputException>(() => Rounds.Open(temp.Path, RecordKind.Csv, 3, checkpoint[..length]));
        Assert.Throws<InputException>(() => Rounds.Open(temp.Path, RecordKind.Csv, 4, checkpoint));
        Assert.Throws<InputException>(() => Rounds.Open(temp.Path, RecordKind.Parquet, 3, checkpoint));
    }

    [SkippableTheory]
    [InlineData("Csv", "trajectory.csv")]
    [InlineData("Parquet", "trajectory.parquet")]
    public void A_full_disk_is_a_machine_failure_that_names_the_file(string kind, string name)
    {
        Skip.IfNot(File.Exists("/dev/full"), "This system has no device that is always full.");
        File.CreateSymbolicLink(temp[name], "/dev/full");
        var error =
            Assert.Throws<MachineException>(() => Rounds.Record(temp.Path, Enum.Parse<RecordKind>(kind), Rounds.Make(3, 9)));
        Assert.Contains(name, error.Message);
        Assert.Contains("free some space", error.Message);
    }

    [Fact]
    public void A_row_that_a_crash_cut_short_is_left_out_and_a_damaged_one_is_named()
    {
        const string Start = "round,episode,phase,x_1,u_1\n0,0,probe,1,2\n";
        Assert.Single(TrajectoryReader.Read(temp.Write("cut.csv", Start + "1,0,probe,3,4.1")));
        Assert.Equal(2, TrajectoryReader.Read(temp.Write("whole.csv", Start + "1,0,probe,3,")).Count());
        var error =
            Assert.Throws<InputException>(() => TrajectoryReader.Read(temp.Write("bad.csv", Start + "1,0,probe,x,4\n")).ToList());
        Assert.Contains("line 3", error.Message);
        Assert.Throws<InputException>(() => TrajectoryReader.Read(temp.Write("bad.parquet", Start)).ToList());
    }

    private byte[] RecordAndCheckpoint()
    {
        using TrajectoryRecorder recorder = Rounds.Open(temp.Path, RecordKind.Csv, 3);
        Rounds.Make(3, 9).ForEach(recorder.Write);
        return recorder.Checkpoint();
    }
}
