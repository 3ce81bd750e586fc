using AgentsSim.Agents.Meters;
using AgentsSim.Games;

namespace AgentsSim.Agents;

/// <summary>
/// A node's checkpoints. Two are kept: the one that the regulator has committed, and the one that it may commit next.
/// </summary>
public sealed class NodeCheckpoints(string folder, NodeSetup node)
{
    private const int Version = 3;
    private const int MetersVersion = 1;

    private readonly Lazy<byte[]> fingerprint = new(() => Fingerprint.Of(StoredNode.Of(node)));

    private string Name => $"node-{node.Node + 1}";

    private string NameOfMeters => $"meters-{node.Node + 1}";

    public void Save(Signals signals, long keep) => Save(Name, signals.Moment.Round, keep, Version, signals.Write);

    public Signals Load(long round) => Load(Name, round, Version, FingerprintOf, Signals.Read);

    internal void SaveMeters(NodeMeters meters, long keep) => Save(NameOfMeters, meters.Round, keep, MetersVersion, meters.Write);

    internal NodeMeters LoadMeters(long round) =>
        Load(NameOfMeters, round, MetersVersion, _ => fingerprint.Value, (reader, _) => NodeMeters.Read(node, reader));

    private void Save(string name, long round, long keep, int version, Action<BinaryWriter> write)
    {
        CheckpointFile.Write(CheckpointFile.PathOf(folder, name, round), version, fingerprint.Value, write);
        CheckpointFile.DeleteOthers(folder, name, round, keep);
    }

    private T Load<T>(string name, long round, int version, Func<int, byte[]> fingerprintOf, Func<BinaryReader, int, T> read) =>
        CheckpointFile.Read(CheckpointFile.PathOf(folder, name, round), version, fingerprintOf, read, node.Mask is not null);

    private byte[] FingerprintOf(int version) => version switch
    {
        1 => FirstFingerprint(),
        2 => SecondFingerprint(),
        _ => fingerprint.Value,
    };

    // Version 2 named every agent of a shock, and gave each its value.
    private byte[] SecondFingerprint()
    {
        GameEvents events = node.Events.All;
        GameEvents spelledOut = events with { Shocks = [.. events.Shocks.Select(shock => shock.SpelledOut(node.Agents.Ids))] };
        return Fingerprint.Of(StoredNode.Of(node) with { Events = StoredEvents.Of(spelledOut) });
    }

    // The settings that version 1 covered.
    private byte[] FirstFingerprint() => Fingerprint.OfBytes(writer =>
    {
        foreach (int[] indices in (int[][])[node.Agents.Ids, node.Links.RowStarts, node.Links.Sources])
            writer.WriteValues(indices);
        writer.WriteRows([node.Agents.Q, node.Agents.W, node.Agents.D, node.Agents.Start, node.Links.Weights]);
        writer.WriteRows(
            [node.Timing.Activation.Values, node.Timing.Loss.Values, node.Timing.Inertia.Values, node.Timing.Noise.Values]);
        writer.WriteValues([node.Timing.NeighborDelay.Max, node.Timing.InterventionDelay.Max]);
        writer.WriteValues<double>(node.Mask is { } mask ? [mask.Epsilon, mask.D, mask.W, mask.Q] : []);
        writer.Write(node.TimingKey.Value);
        writer.WriteValues(node.MaskSecret);
    });
}
