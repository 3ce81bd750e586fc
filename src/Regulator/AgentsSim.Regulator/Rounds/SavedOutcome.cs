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
        // In a folder of its own, a regulator that sees only totals has no rounds to digest.
        if (summary.Sees == Visibility.Totals && !File.Exists(folder.Digest))
            return new(summary, Designs: [], Actions: [], Interventions: []);
        RunDigest digest = JsonFile.Read<RunDigest>(folder.Digest);
        int designs = summary.Segments.Max(segment => segment.Design) ?? (File.Exists(folder.Design) ? 1 : 0);
        double[] issued = summary.SteerRounds > 0 ? digest.LastInterventions ?? [] : [];
        return new(summary, Designs(folder, designs), digest.LastActions ?? [], issued) { Digest = digest };
    }

    internal static ControllerDesign[] Designs(RunFolder folder, int count) =>
        [.. Enumerable.Range(1, count).Select(number => DesignFiles.Load(folder.OfDesign(number)))];
}
