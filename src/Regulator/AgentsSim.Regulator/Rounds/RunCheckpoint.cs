using System.Text.Json;
using AgentsSim.Regulator.Choosing;
using AgentsSim.Regulator.Markets;
using AgentsSim.Regulator.Policies;
using AgentsSim.Regulator.Prices;

namespace AgentsSim.Regulator.Rounds;

/// <summary>
/// The regulator's part of a checkpoint. It is written after every node has saved its own, so its existence commits them
/// all. Every round depends on the state alone, so playing on from here repeats what a fault had undone.
/// </summary>
public sealed record RunCheckpoint(
    RunState State, History Broadcast, RegulatorMemory Memory, byte[] RecorderMark, BoundaryRecord Boundary)
{
    private const int Version = 3;

    /// <summary>The round whose state the nodes have saved: the last one played.</summary>
    public long NodeRound => State.LastRound;

    public static string PathIn(RunFolder folder) => Path.Combine(folder.Checkpoints, "regulator.checkpoint");

    /// <summary>The checkpoint to carry on from, or null to begin at round 0.</summary>
    public static RunCheckpoint? Find(RunFolder? folder, RegulatorSetup setup) =>
        folder is null || !File.Exists(PathIn(folder)) ? null : Read(PathIn(folder), folder, setup);

    /// <summary>Whether the folder's checkpoint can be read only with <see cref="RegulatorSetup.FormerFingerprint"/>.</summary>
    public static bool NeedsFormerFingerprint(RunFolder? folder) =>
        folder is not null && CheckpointFile.VersionOf(PathIn(folder)) == 2;

    /// <summary>Version 2 hashed the scenario's whole timing, which the regulator's process no longer holds.</summary>
    public static byte[] FormerFingerprintOf(RegulatorSetup setup, Timing timing) =>
        Fingerprint.Of(
            Fingerprinted(setup) with { Brief = StoredBrief.SpelledOut(setup.Brief), Timing = StoredTiming.Of(timing) });

    internal static RunCheckpoint Read(string path, RunFolder folder, RegulatorSetup setup) => CheckpointFile.Read(
        path, Version, version => FingerprintOf(setup, version), (reader, version) => Read(reader, version, folder, setup));

    internal void Save(RunFolder folder, RegulatorSetup setup) => Save(PathIn(folder), setup);

    internal void Save(string path, RegulatorSetup setup) =>
        CheckpointFile.Write(path, Version, FingerprintOf(setup), writer =>
        {
            var counters = new Counters(
                State.Phase, State.Round, State.Episode, State.ProbeRounds, State.ProbeEpisodes, State.SaturatedRounds,
                State.AgentUpdates, State.Seconds, State.Scale)
            {
                TotalError = State.TotalError,
                TotalPaid = State.TotalPaid,
                ProbeError = State.ProbeError,
                ProbePaid = State.ProbePaid,
                SecondHalf = State.SecondHalf,
                Segments = [.. State.Segments],
                LastEvent = State.LastEvent,
                Caps = State.Caps,
                Chosen = State.Chosen,
                Limits = State.Limits,
                Notes = Memory.Notes,
            };
            writer.Write(JsonSerializer.Serialize(counters, JsonFile.Options));
            writer.WriteRows(State.Issued is { } issued ? [issued] : []);
            Broadcast.Write(writer);
            Memory.Write(writer);
            writer.WriteValues(RecorderMark);
            writer.Write(JsonSerializer.Serialize(Boundary, JsonFile.Options));
        });

    /// <summary>Of every setting but <c>steer.rounds</c>, which changes no round: a stopped run may be given more.</summary>
    internal static byte[] FingerprintOf(RegulatorSetup setup) => Fingerprint.Of(Fingerprinted(setup));

    private static byte[] FingerprintOf(RegulatorSetup setup, int version) => version switch
    {
        1 => FirstFingerprint(setup),
        2 when setup.FormerFingerprint is { } former => former,
        _ => FingerprintOf(setup),
    };

    private static StoredRegulator Fingerprinted(RegulatorSetup setup) =>
        StoredRegulator.Of(setup with { Steer = setup.Steer with { Rounds = 0 }, FormerFingerprint = null });

    private static RunCheckpoint Read(BinaryReader reader, int version, RunFolder folder, RegulatorSetup setup)
    {
        Counters saved = JsonSerializer.Deserialize<Counters>(reader.ReadString(), JsonFile.Options)!;
        double[]? issued = reader.ReadRows().SingleOrDefault();
        History broadcast = History.Read(reader);

        // Version 2 knew that it was probing again only by the number of the attempt.
        RunPhase phase = saved is { Stage: RunPhase.Steer, Notes.Attempt: > 0 } ? RunPhase.ProbeAgain : saved.Stage;
        bool steers = phase is not (RunPhase.Probe or RunPhase.Design);
        RegulatorSettings settings = setup.Brief.Settings;
        int designs = steers && settings.Policy == PolicyKind.Designed ? saved.Notes?.Claim.Design ?? 1 : 0;

        // Version 1 kept no totals, so those of a run that had begun to steer stay unknown.
        double untold = saved.SteerRounds > 0 ? double.NaN : 0;

        // Nor did either earlier release keep the probe's.
        double untoldOfProbe = settings.Probes ? double.NaN : 0;
        Segment[] segments = saved.Segments
            ?? [new() { Rounds = saved.SteerRounds, Error = saved.Error, CalmRounds = saved.CalmRounds }];
        var state = new RunState
        {
            Segments = [.. segments],
            Designs = [.. SavedOutcome.Designs(folder, designs)],
            SecondHalf = saved.SecondHalf ?? SecondHalf.NotBegun,
            LastEvent = saved.LastEvent,
            Caps = saved.Caps,
            Chosen = saved.Chosen,
            Limits = saved.Limits,
            Findings = saved.Notes?.Findings ?? [],
            LaterProbes = saved.Notes?.LaterProbes ?? [],
            Phase = phase,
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
            ProbeError = saved.ProbeError ?? untoldOfProbe,
            ProbePaid = saved.ProbePaid ?? untoldOfProbe,
        };

        // What follows from the last round is not stored.
        Budget? budget = settings.GoalAt(state.SteerRounds - 1).Budget;
        state = state with
        {
            Measures = new ActionMeter(settings).Measure(broadcast.Newest, state),
            IsAtLimit = steers && !setup.SeesTotals && issued is not null && Saturation.IsAtLimit(issued, budget),
        };
        if (version == 1)
            _ = reader.ReadInt32(); // The episode, a second time.

        // Version 2 did not test a model under timing that it did not cover, and such a run goes on as it began.
        SteeringNotes? notes = saved.Notes;
        if (version == 2 && notes is { Round: > 0, Monitor.Rounds: 0 })
            notes = notes with { Monitor = null };

        // The releases that kept no sums of a probe knew no limit to it either.
        RegulatorMemory memory =
            RegulatorMemory.Read(reader) with { Notes = notes, IsProbeUnlimited = double.IsNaN(state.ProbeError) };
        return new(
            state, broadcast, memory, reader.ReadValues<byte>(),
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

    // The last three parameters are how version 1 kept its one segment.
    private sealed record Counters(
        RunPhase Stage, long Round, int Episode, int ProbeRounds, int ProbeEpisodes, int SaturatedRounds, long AgentUpdates,
        PhaseSeconds Seconds, double Scale, int SteerRounds = 0, double? Error = null, int CalmRounds = 0)
    {
        public double? TotalError { get; init; }

        public double? TotalPaid { get; init; }

        public double? ProbeError { get; init; }

        public double? ProbePaid { get; init; }

        public SecondHalf? SecondHalf { get; init; }

        public Segment[]? Segments { get; init; }

        public int LastEvent { get; init; } = Steering.NotYet;

        public CapState? Caps { get; init; }

        public IReadOnlyList<ChosenTarget> Chosen { get; init; } = [];

        public IReadOnlyList<LimitRecord> Limits { get; init; } = [];

        public SteeringNotes? Notes { get; init; }
    }
}
