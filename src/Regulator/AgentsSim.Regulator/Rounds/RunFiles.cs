namespace AgentsSim.Regulator.Rounds;

/// <summary>The files that this process writes into the run folder during one attempt.</summary>
internal sealed class RunFiles : IDisposable
{
    private readonly RegulatorSetup setup;

    public RunFiles(RunFolder folder, RegulatorSetup setup, RunCheckpoint? from)
    {
        Folder = folder;
        this.setup = setup;
        Begin(folder, setup);
        JsonFile.Write(folder.RegulatorKey, new GivenKey(setup.ProbeKey.Value));
        Trajectory = OpenTrajectory(folder, setup, from);
        try
        {
            bool seesLate = setup.Timing.ObservationDelay.Max > 0;
            Log = new(folder, setup.Brief, setup.Record, seesLate, from?.Memory.LogMark, Trajectory.Cells);
        }
        catch
        {
            Trajectory.Dispose();
            throw;
        }
        OwnFiles.Delete(folder.Summary);
    }

    public RunFolder Folder { get; }

    public RegulatorLog Log { get; }

    /// <summary>The experimenter's trajectory and digest.</summary>
    public TrajectoryRecorder Trajectory { get; }

    /// <summary>What every regulator does first in its folder.</summary>
    public static void Begin(RunFolder folder, RegulatorSetup setup)
    {
        OwnFiles.Track(folder.Root);
        OwnFiles.Require(folder.Summary);
        WriteBrief(folder, setup);
    }

    public static TrajectoryRecorder OpenTrajectory(RunFolder folder, RegulatorSetup setup, RunCheckpoint? from)
    {
        RegulatorSettings told = setup.Brief.Settings;
        return TrajectoryRecorder.Open(folder, setup.Record, setup.Names, told.Target, from?.RecorderMark, told.Goals, told.Caps);
    }

    public void WriteBrief() => WriteBrief(Folder, setup);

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
        Trajectory.Flush();
        Log.Flush();
    }

    public RunDigest Complete()
    {
        Log.Complete();
        return Trajectory.Complete();
    }

    public void Dispose()
    {
        Trajectory.Dispose();
        Log.Dispose();
    }

    private static void WriteBrief(RunFolder folder, RegulatorSetup setup)
    {
        StoredRegulator given = StoredRegulator.Of(setup);
        JsonFile.Write(folder.RegulatorBrief, given.Brief with { Steer = given.Steer });
    }
}
