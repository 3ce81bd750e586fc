using System.Text.Json;
using AgentsSim.Core;
using AgentsSim.Protocol.Settings;
using AgentsSim.Regulator.Recording;

namespace AgentsSim.Regulator.Rounds;

/// <summary>
/// The regulator's part of a checkpoint. It is written after every node has saved its own, so its existence commits them
/// all. Every round depends on the state alone, so playing on from here repeats what a fault had undone.
/// </summary>
public sealed record RunCheckpoint(RunState State, RegulatorMemory Memory, byte[] RecorderMark, BoundaryRecord Boundary)
{
    /// <summary>The round whose state the nodes have saved: the last one played.</summary>
    public long NodeRound => State.Round - 1;

    public static string PathIn(RunFolder folder) => Path.Combine(folder.Checkpoints, "regulator.checkpoint");

    /// <summary>The checkpoint to carry on from, or null to begin at round 0.</summary>
    public static RunCheckpoint? Find(RunFolder? folder, RegulatorSetup setup) =>
        folder is null || !File.Exists(PathIn(folder)) ? null : CheckpointFile.Read(PathIn(folder), Fingerprint(setup), Read);

    public void Save(RunFolder folder, RegulatorSetup setup) => CheckpointFile.Write(PathIn(folder), Fingerprint(setup), writer =>
    {
        writer.Write(JsonSerializer.Serialize(State, JsonFile.Options));
        writer.WriteRows(State.Issued is { } issued ? [issued] : []);
        State.Broadcast.Write(writer);
        Memory.Write(writer);
        writer.WriteValues(RecorderMark);
        writer.Write(JsonSerializer.Serialize(Boundary, JsonFile.Options));
    });

    private static RunCheckpoint Read(BinaryReader reader) => new(
        JsonSerializer.Deserialize<RunState>(reader.ReadString(), JsonFile.Options)! with
        {
            Issued = reader.ReadRows().SingleOrDefault(),
            Broadcast = History.Read(reader),
        },
        RegulatorMemory.Read(reader),
        reader.ReadValues<byte>(),
        JsonSerializer.Deserialize<BoundaryRecord>(reader.ReadString(), JsonFile.Options)!);

    private static byte[] Fingerprint(RegulatorSetup setup) => CheckpointFile.Fingerprint(writer =>
    {
        RegulatorSettings settings = setup.Brief.Settings;
        writer.WriteRows([setup.Target, settings.Design.Budget?.Min ?? [], settings.Design.Budget?.Max ?? []]);
        writer.WriteValues([settings.Probe.Low, settings.Probe.High, setup.Timing.ObservationDelay.Max]);
        writer.WriteValues([setup.ProbeKey.Value, setup.ObservationKey.Value]);
        foreach (int[] agents in setup.AgentsOfNode)
            writer.WriteValues(agents);
    });
}
