namespace AgentsSim.Regulator.Rounds;

/// <summary>Reads back how a run ended, for a process that did not play it.</summary>
public static class SavedOutcome
{
    /// <summary>Null for a run that was killed or interrupted, and so has still to be played to its end.</summary>
    public static RunOutcome? IfEnded(RunFolder folder) =>
        File.Exists(folder.Summary) && JsonFile.Read<RunSummary>(folder.Summary) is { Status: not RunStatus.Interrupted } summary
            ? Read(folder, summary)
            : null;

    public static RunOutcome Read(RunFolder folder, RunSummary summary)
    {
        RunDigest digest = JsonFile.Read<RunDigest>(folder.Digest);
        ControllerDesign? design = File.Exists(folder.Design) ? DesignFiles.Load(folder.Root) : null;
        return new(summary, design, digest.LastActions ?? [], summary.SteerRounds > 0 ? digest.LastInterventions ?? [] : []);
    }
}
