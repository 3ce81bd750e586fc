namespace AgentsSim.Regulator;

/// <summary>The <c>regulator/</c> folder: what the regulator was told, and what it saw.</summary>
internal sealed class RegulatorLog : IDisposable
{
    // Beyond this no dense design exists to verify, and the probe as text would outweigh the rest of the folder.
    private const int MostAgentsAlwaysLogged = 10_000;

    private readonly TrajectoryCsvWriter? writer;
    private readonly bool logsSteering;

    public RegulatorLog(RunFolder folder, RegulatorBrief brief, RecordKind record, bool seesLate, byte[]? resumeFrom)
    {
        int agents = brief.Settings.Target.Length;
        brief.Write(folder);
        // Under an observation delay, no other file holds what was observed while steering.
        logsSteering = record == RecordKind.Csv || seesLate;
        if (record == RecordKind.Csv || agents <= MostAgentsAlwaysLogged)
            writer = TrajectoryCsvWriter.Open(folder.RegulatorLog, brief.NamesOrIds(), resumeFrom);
    }

    public void Write(RoundRecord round)
    {
        if (logsSteering || round.Phase == Phase.Probe)
            writer?.Write(round);
    }

    public byte[] Checkpoint() => writer?.Checkpoint() ?? [];

    public void Complete() => writer?.Complete();

    public void Dispose() => writer?.Dispose();
}
