using AgentsSim.Common;
using AgentsSim.Design;
using AgentsSim.Recording;

namespace AgentsSim.Regulator.Rounds;

/// <summary>Reads back how a run ended, for a process that did not play it.</summary>
internal static class SavedOutcome
{
    /// <summary>Null while the folder has no summary.</summary>
    public static RunOutcome? Read(RunFolder folder)
    {
        if (!File.Exists(folder.Summary))
            return null;
        RunSummary summary = JsonFile.Read<RunSummary>(folder.Summary);
        RunDigest digest = JsonFile.Read<RunDigest>(folder.Digest);
        ControllerDesign? design = File.Exists(folder.Design) ? DesignFiles.Load(folder.Root) : null;
        return new(summary, design, digest.LastActions ?? [], summary.SteerRounds > 0 ? digest.LastInterventions ?? [] : []);
    }
}
