namespace AgentsSim.Regulator.Rounds;

/// <summary>The files that this process writes into the run folder during one attempt.</summary>
internal sealed class RunFiles : IDisposable
{
    private readonly RegulatorSetup setup;
    private readonly TrajectoryRecorder trajectory;

    public RunFiles(RunFolder folder, RegulatorSetup setup, RunCheckpoint? from)
    {
        Folder = folder;
        this.setup = setup;
        OwnFiles.Track(folder.Root);
        OwnFiles.Require(folder.Summary);
        JsonFile.Write(folder.RegulatorKey, new GivenKey(setup.ProbeKey.Value));
        WriteBrief();
        RegulatorSettings settings = setup.Brief.Settings;
        trajectory = TrajectoryRecorder.Open(
            folder, setup.Record, setup.Names, settings.Target, from?.RecorderMark, settings.Goals, settings.Caps);
        try
        {
            bool seesLate = setup.Timing.ObservationDelay.Max > 0;
            Log = new(folder, setup.Brief, setup.Record, seesLate, from?.Memory.LogMark, trajectory.Cells);
        }
        catch
        {
            trajectory.Dispose();
            throw;
        }
        OwnFiles.Delete(folder.Summary);
    }

    public RunFolder Folder { get; }

    public RegulatorLog Log { get; }

    public void WriteBrief()
    {
        StoredRegulator given = StoredRegulator.Of(setup);
        JsonFile.Write(Folder.RegulatorBrief, given.Brief with { Steer = given.Steer });
    }

    /// <summary>Adds a row to the experimenter's trajectory and digest.</summary>
    public void Write(RoundRecord round) => trajectory.Write(round);

    public void Write(ControllerDesign design, int number, DesignOrigin? origin)
    {
        DesignFiles.SaveAmongResults(Folder.OfDesign(number), design);
        InfluenceFile.Write(Folder.OfDesign(number), setup.Names, Influence.Of(design));
        if (origin is not null)
            JsonFile.Write(DesignOrigin.PathIn(Folder.OfDesign(number)), origin);
    }

    /// <summary>Hands the rounds so far to the system, where they outlive this process.</summary>
    public void Flush()
    {
        trajectory.Flush();
        Log.Flush();
    }

    /// <summary>Forces the trajectory to disk, and returns what a checkpoint needs to carry it on.</summary>
    public byte[] MarkTrajectory() => trajectory.Checkpoint();

    public RunDigest Complete()
    {
        Log.Complete();
        return trajectory.Complete();
    }

    public void Dispose()
    {
        trajectory.Dispose();
        Log.Dispose();
    }
}
