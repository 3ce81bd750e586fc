namespace AgentsSim.Regulator;

/// <summary>What the regulator needs in order to carry on: its probe and, once it steers, its controller's state.</summary>
public sealed record RegulatorMemory(IReadOnlyList<Episode> Probe, double[]? Controller, byte[] LogMark)
{
    /// <summary>A checkpoint keeps these among its counters.</summary>
    public SteeringNotes? Notes { get; init; }

    /// <summary>A release that knew no limit began the probe, and it goes on as it began.</summary>
    public bool IsProbeUnlimited { get; init; }

    public static RegulatorMemory Read(BinaryReader reader) => new(
        [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => new Episode(reader.ReadRows(), reader.ReadRows()))],
        reader.ReadRows().SingleOrDefault(),
        reader.ReadValues<byte>());

    public void Write(BinaryWriter writer)
    {
        writer.Write(Probe.Count);
        foreach (Episode episode in Probe)
        {
            writer.WriteRows(episode.Actions);
            writer.WriteRows(episode.Interventions);
        }
        writer.WriteRows(Controller is null ? [] : [Controller]);
        writer.WriteValues(LogMark);
    }
}
