using System.Text.Json;

namespace AgentsSim.Regulator.Rounds;

/// <summary>
/// The regulator's part of a checkpoint. It is written after every node has saved its own, so its existence commits them
/// all. Every round depends on the state alone, so playing on from here repeats what a fault had undone.
/// </summary>
public sealed record RunCheckpoint(RunState State, RegulatorMemory Memory, byte[] RecorderMark, BoundaryRecord Boundary)
{
    private const int Version = 2;

    /// <summary>The round whose state the nodes have saved: the last one played.</summary>
    public long NodeRound => State.Round - 1;

    public static string PathIn(RunFolder folder) => Path.Combine(folder.Checkpoints, "regulator.checkpoint");

    /// <summary>The checkpoint to carry on from, or null to begin at round 0.</summary>
    public static RunCheckpoint? Find(RunFolder? folder, RegulatorSetup setup) => folder is null || !File.Exists(PathIn(folder))
        ? null
        : CheckpointFile.Read(
            PathIn(folder), Version, version => version == 1 ? FirstFingerprint(setup) : FingerprintOf(setup),
            (reader, version) => Read(reader, version, folder, setup));

    internal void Save(RunFolder folder, RegulatorSetup setup) =>
        CheckpointFile.Write(PathIn(folder), Version, FingerprintOf(setup), writer =>
        {
            var counters = new Counters(
                State.Phase, State.Round, State.Episode, State.ProbeRounds, State.ProbeEpisodes, State.Segment.Rounds,
                State.SaturatedRounds, State.AgentUpdates, State.Seconds, State.Segment.Error, State.Segment.CalmRounds, State.Scale,
                State.TotalError, State.TotalPaid, State.Segment.Late);
            writer.Write(JsonSerializer.Serialize(counters, JsonFile.Options));
            writer.WriteRows(State.Issued is { } issued ? [issued] : []);
            State.Broadcast.Write(writer);
            Memory.Write(writer);
            writer.WriteValues(RecorderMark);
            writer.Write(JsonSerializer.Serialize(Boundary, JsonFile.Options));
        });

    /// <summary>Of every setting but <c>steer.rounds</c>, which changes no round: a stopped run may be given more.</summary>
    internal static byte[] FingerprintOf(RegulatorSetup setup) =>
        Fingerprint.Of(StoredRegulator.Of(setup with { Steer = setup.Steer with { Rounds = 0 } }));

    private static RunCheckpoint Read(BinaryReader reader, int version, RunFolder folder, RegulatorSetup setup)
    {
        Counters saved = JsonSerializer.Deserialize<Counters>(reader.ReadString(), JsonFile.Options)!;
        double[]? issued = reader.ReadRows().SingleOrDefault();
        bool steers = saved.Stage == RunPhase.Steer;
        ControllerDesign? design = steers && setup.Brief.Settings.Policy == PolicyKind.Designed ? DesignFiles.Load(folder.Root) : null;

        // Version 1 kept no totals, so those of a run that had begun to steer stay unknown.
        double untold = saved.SteerRounds > 0 ? double.NaN : 0;
        var segment = new Segment(setup.Target, design)
        {
            Rounds = saved.SteerRounds,
            Error = saved.Error,
            CalmRounds = saved.CalmRounds,
            Late = saved.Late ?? LateErrors.None,
        };
        var state = new RunState([segment])
        {
            Phase = saved.Stage,
            Round = saved.Round,
            Episode = saved.Episode,
            ProbeRounds = saved.ProbeRounds,
            ProbeEpisodes = saved.ProbeEpisodes,
            SaturatedRounds = saved.SaturatedRounds,
            AgentUpdates = saved.AgentUpdates,
            Seconds = saved.Seconds,
            Scale = saved.Scale,
            Issued = issued,
            TotalError = saved.TotalError ?? untold,
            TotalPaid = saved.TotalPaid ?? untold,
            LastSteering = steers ? issued ?? [] : [],
            Broadcast = History.Read(reader),
        };
        if (version == 1)
            _ = reader.ReadInt32(); // The episode, a second time.
        return new(
            state, RegulatorMemory.Read(reader), reader.ReadValues<byte>(),
            JsonSerializer.Deserialize<BoundaryRecord>(reader.ReadString(), JsonFile.Options)!);
    }

    // The settings that version 1 covered.
    private static byte[] FirstFingerprint(RegulatorSetup setup) => Fingerprint.OfBytes(writer =>
    {
        RegulatorSettings settings = setup.Brief.Settings;
        writer.WriteRows([setup.Target, settings.Design.Budget?.Min ?? [], settings.Design.Budget?.Max ?? []]);
        writer.WriteValues([settings.Probe.Low, settings.Probe.High, setup.Timing.ObservationDelay.Max]);
        writer.WriteValues([setup.ProbeKey.Value, setup.ObservationKey.Value]);
        foreach (int[] agents in setup.AgentsOfNode)
            writer.WriteValues(agents);
    });

    private sealed record Counters(
        RunPhase Stage, long Round, int Episode, int ProbeRounds, int ProbeEpisodes, int SteerRounds, int SaturatedRounds,
        long AgentUpdates, PhaseSeconds Seconds, double? Error, int CalmRounds, double Scale, double? TotalError = null,
        double? TotalPaid = null, LateErrors? Late = null);
}
