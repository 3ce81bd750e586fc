using AgentsSim.Games;

namespace AgentsSim.Agents;

/// <summary>
/// A node's checkpoints. Two are kept: the one that the regulator has committed, and the one that it may commit next.
/// </summary>
public sealed class NodeCheckpoints(string folder, NodeSetup node)
{
    private const int Version = 3;

    private readonly Lazy<byte[]> fingerprint = new(() => Fingerprint.Of(StoredNode.Of(node)));

    public void Save(Signals signals, long keep)
    {
        string path = PathOf(signals.Moment.Round);
        CheckpointFile.Write(path, Version, fingerprint.Value, signals.Write);
        foreach (string other in Directory.GetFiles(folder, $"node-{node.Node + 1}.*.checkpoint").Except([path, PathOf(keep)]))
            OwnFiles.Delete(other);
    }

    public Signals Load(long round) =>
        CheckpointFile.Read(PathOf(round), Version, FingerprintOf, Signals.Read, isMasked: node.Mask is not null);

    private string PathOf(long round) => Path.Combine(folder, $"node-{node.Node + 1}.{round}.checkpoint");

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
