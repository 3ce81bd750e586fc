namespace AgentsSim.Regulator.Recording;

/// <summary>
/// A node's record of its own agents, where no experimenter gathers the whole: their columns of the trajectory, in the node's own
/// folder. One node calls it, through all of its attempts.
/// </summary>
public sealed class OwnPartRecorder(RunFolder folder, RecordKind kind, IReadOnlyList<string> names) : INodeRecorder, IDisposable
{
    private const string CheckpointName = "record";
    private const int CheckpointVersion = 1;

    private IRoundWriter? writer;

    /// <summary>The files that it may write, besides checkpoints.</summary>
    public static IReadOnlyCollection<string> Names { get; } = ["trajectory.csv", "trajectory.parquet"];

    public IReadOnlyList<string> Agents => names;

    /// <summary>Empty until a round has been played.</summary>
    public double[] LastActions { get; private set; } = [];

    public double[] LastInterventions { get; private set; } = [];

    /// <summary>The file that it writes, unless only a summary is to be recorded.</summary>
    public string? Path => kind switch
    {
        RecordKind.Csv => folder.TrajectoryCsv,
        RecordKind.Parquet => folder.TrajectoryParquet,
        _ => null,
    };

    private byte[] OwnFingerprint => field ??= Fingerprint.OfBytes(bytes =>
    {
        bytes.Write((int)kind);
        foreach (string name in names)
            bytes.Write(name);
    });

    public Task TakeAsync(NodeReport report)
    {
        switch (report)
        {
            case NodeReport.Joined joined:
                Dispose();
                writer = SavedState.Unpack(folder.Root, MarkOf(joined.ResumeFrom), Open);
                break;
            case NodeReport.Played played:
                writer?.Write(new(played.Round, Episode: 0, Phase.Steer, played.Actions, played.Interventions));
                LastActions = played.Actions;
                LastInterventions = played.Interventions ?? LastInterventions;
                break;
            case NodeReport.Save save:
                byte[] mark = SavedState.Pack(state => writer?.Save(state));
                CheckpointFile.Write(PathOf(save.Round), CheckpointVersion, OwnFingerprint, file => file.WriteValues(mark));
                CheckpointFile.DeleteOthers(folder.Checkpoints, CheckpointName, save.Round, save.Keep);
                break;
            default:
                writer?.Complete();
                break;
        }
        return Task.CompletedTask;
    }

    public void Dispose()
    {
        writer?.Dispose();
        writer = null;
    }

    private string PathOf(long round) => CheckpointFile.PathOf(folder.Checkpoints, CheckpointName, round);

    private byte[]? MarkOf(long? round) => round is null
        ? null
        : CheckpointFile.Read(PathOf(round.Value), CheckpointVersion, _ => OwnFingerprint, (file, _) => file.ReadValues<byte>());

    private IRoundWriter? Open(BinaryReader? state) => kind switch
    {
        RecordKind.Csv => new TrajectoryCsvWriter(folder.TrajectoryCsv, names, state),
        RecordKind.Parquet => new TrajectoryParquetWriter(folder.TrajectoryParquet, names, state),
        _ => null,
    };
}
