using System.Diagnostics;

namespace AgentsSim.Regulator.Rounds;

/// <summary>What the regulator's side writes into the run folder during one attempt, and when a checkpoint is due.</summary>
internal sealed class RunFiles : IDisposable
{
    // Checkpoints of a huge game are spaced further apart, so that they take at most a tenth of the run.
    private const int PlayTimePerCheckpointTime = 9;

    private readonly RunFolder folder;
    private readonly RegulatorSetup setup;
    private readonly BoundaryCensus? census;
    private readonly TimeSpan interval;
    private readonly TrajectoryRecorder recorder;
    private readonly Stopwatch sinceCheckpoint = Stopwatch.StartNew();
    private TimeSpan lastCost;
    private long committedRound;

    public RunFiles(RunFolder folder, RegulatorSetup setup, BoundaryCensus? census, TimeSpan interval, RunCheckpoint? from)
    {
        (this.folder, this.setup, this.census, this.interval, committedRound) =
            (folder, setup, census, interval, from?.NodeRound ?? -1);
        OwnFiles.Track(folder.Root);
        OwnFiles.Require(folder.Summary);
        JsonFile.Write(folder.RegulatorKey, new GivenKey(setup.ProbeKey.Value));
        WriteBrief();
        recorder = TrajectoryRecorder.Open(
            folder, setup.Record, setup.Names, setup.Target, from?.RecorderMark, setup.Brief.Settings.Goals);
        try
        {
            bool seesLate = setup.Timing.ObservationDelay.Max > 0;
            Log = new(folder, setup.Brief, setup.Record, seesLate, from?.Memory.LogMark, recorder.Cells);
        }
        catch
        {
            recorder.Dispose();
            throw;
        }
        OwnFiles.Delete(folder.Summary);
    }

    public RegulatorLog Log { get; }

    public bool IsCheckpointDue =>
        sinceCheckpoint.Elapsed >= interval && sinceCheckpoint.Elapsed >= lastCost * PlayTimePerCheckpointTime;

    public void WriteBrief()
    {
        StoredRegulator given = StoredRegulator.Of(setup);
        JsonFile.Write(folder.RegulatorBrief, given.Brief with { Steer = given.Steer });
    }

    public void Write(RoundRecord round) => recorder.Write(round);

    public void Write(ControllerDesign design, int number, DesignOrigin? origin)
    {
        DesignFiles.SaveAmongResults(folder.OfDesign(number), design);
        if (origin is not null)
            JsonFile.Write(DesignOrigin.PathIn(folder.OfDesign(number)), origin);
    }

    /// <summary>Hands the rounds so far to the system, where they outlive this process.</summary>
    public void Flush()
    {
        recorder.Flush();
        Log.Flush();
    }

    /// <summary>Does nothing in free mode or for a caller, whose rounds cannot be played again from a file.</summary>
    public async Task CheckpointAsync(RunState state, NodeLinks nodes, Func<Task<RegulatorMemory>> remember)
    {
        if (setup.Timing.Mode == TimingMode.Free || state.Round == 0 || setup.Brief.Settings.Policy == PolicyKind.Caller)
            return;
        sinceCheckpoint.Restart();
        if (state.Round - 1 != committedRound)
            await nodes.AskAllAsync<CheckpointSaved>(new SaveCheckpoint(nodes.Attempt, state.Round - 1, committedRound));
        new RunCheckpoint(state, await remember(), recorder.Checkpoint(), census!.Record()).Save(folder, setup);
        (committedRound, lastCost) = (state.Round - 1, sinceCheckpoint.Elapsed);
        sinceCheckpoint.Restart();
    }

    public RunDigest Complete()
    {
        RunDigest digest = recorder.Complete();
        if (census is not null)
            JsonFile.Write(folder.Boundary, census.Record());
        return digest;
    }

    public void Dispose()
    {
        recorder.Dispose();
        Log.Dispose();
    }
}
