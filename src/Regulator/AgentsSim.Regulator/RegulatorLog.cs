using AgentsSim.Regulator.Policies;

namespace AgentsSim.Regulator;

/// <summary>The <c>regulator/</c> folder: what the regulator was told, and what it saw.</summary>
public sealed class RegulatorLog : IDisposable
{
    /// <summary>
    /// Beyond this the probe as text would outweigh the rest of the folder, so unless text is asked for it is binary.
    /// </summary>
    public const int MostAgentsInText = 10_000;

    private readonly IRoundWriter? writer;
    private readonly bool logsSteering;

    internal RegulatorLog(
        RunFolder folder, RegulatorBrief brief, RecordKind record, bool seesLate, byte[]? resumeFrom, CsvCells cells)
    {
        IReadOnlyList<string> names = brief.NamesOrIds();
        bool inText = record == RecordKind.Csv || names.Count <= MostAgentsInText;

        // No other file holds what was observed late, or the probes that interrupt steering.
        logsSteering = brief.Settings.Policy == PolicyKind.Caller
            ? record != RecordKind.Summary
            : record == RecordKind.Csv || (seesLate && inText) || brief.Settings.Adapt;
        if (inText)
            writer = TrajectoryCsvWriter.Open(folder.RegulatorLog, names, resumeFrom, cells);
        else if (resumeFrom is not []) // A version 1 checkpoint of so large a run has no log to carry on.
            writer = SavedState.Unpack(
                folder.RegulatorProbe, resumeFrom, state => new NpyRounds(folder.RegulatorProbe, names.Count, state));
    }

    /// <summary>Null unless the probe is logged in a form that is quick to read back.</summary>
    internal IRoundArchive? Archive => writer as IRoundArchive;

    /// <summary>The probe of a large run, exactly as it was written.</summary>
    public static ProbeLog ReadProbe(string path, IReadOnlyList<string> names) => new(names,
    [
        .. TrajectoryReader.Read(path).TakeWhile(round => round.Phase == Phase.Probe).GroupBy(round => round.Episode).Select(
            episode => new Episode(
                [.. episode.Select(round => round.Actions)],
                [.. episode.Select(round => round.Interventions).OfType<double[]>()])),
    ]);

    public void Dispose() => writer?.Dispose();

    internal void Write(RoundRecord round)
    {
        if (logsSteering || round.Phase == Phase.Probe)
            writer?.Write(round);
    }

    internal byte[] Checkpoint() => writer is null ? [] : SavedState.Pack(writer.Save);

    internal void Flush() => (writer as TrajectoryCsvWriter)?.Complete();

    internal void Complete() => writer?.Complete();
}
