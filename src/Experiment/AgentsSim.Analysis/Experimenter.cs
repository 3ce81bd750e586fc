using AgentsSim.Analysis.Privacy.Masks;
using AgentsSim.Analysis.Reports;
using AgentsSim.Core.SelfTuning;
using AgentsSim.Hosting;
using AgentsSim.Hosting.Cluster;
using AgentsSim.Regulator;
using AgentsSim.Regulator.Rounds;

namespace AgentsSim.Analysis;

/// <summary>The steps before and after play, which need the truth about the game. The tool and the library share them.</summary>
public static class Experimenter
{
    /// <summary>Takes the folder for a new run, and writes what that starts from. It is held until disposed.</summary>
    public static IDisposable Begin(
        RunFolder folder, Scenario scenario, RunPlan plan, IEnumerable<string> inputs, bool force,
        (string, string)? options = null)
    {
        List<string> needs = [.. RunFolder.Names, .. plan.Nodes is { } count ? LocalCluster.Names(count) : []];
        if (scenario.HasRandomMasks)
            needs.Add(StoredSecret.Name);
        OutputFolder output = ResultFolder.At(folder.Root, force, needs, inputs);
        IDisposable exclusive = (output with { Options = options ?? output.Options }).Claim();
        try
        {
            plan.Save(folder);
            ResolvedScenario.Write(folder.Scenario, scenario);
            return exclusive;
        }
        catch
        {
            exclusive.Dispose();
            throw;
        }
    }

    /// <summary>The regulator cannot know what was repaired in the input, or that a mask is why its budget fell short.</summary>
    public static RunSummary Explained(RunSummary summary, Scenario scenario, PrivacyRecord? masks) => summary with
    {
        Warnings = [.. scenario.Warnings.Union(summary.Warnings)],
        Reason = summary is { Status: RunStatus.DesignFailed, Reason: { } reason } && masks?.BudgetTrouble() is { } trouble
            && !reason.Contains(trouble, StringComparison.Ordinal)
                ? $"{reason} {trouble}"
                : summary.Reason,
    };

    /// <summary>Null if the folder holds all that it takes to play its run on.</summary>
    public static string? WhyNotResumable(RunFolder folder, Scenario? scenario)
    {
        if (scenario?.Game.Response is SuppliedResponse)
            return "This run cannot go on without the program that supplied its agents' response.";
        return File.Exists(folder.RegulatorBrief) && RegulatorBrief.Read(folder).Settings.Policy == PolicyKind.Caller
            ? "This run cannot go on without its caller, the program that was its regulator."
            : null;
    }

    /// <summary>Drops the checkpoints of a run that has ended, and writes the report. Doing it twice changes nothing.</summary>
    public static SavedRun End(
        RunFolder folder, Scenario scenario, RunOutcome outcome, Action<string> warn, Task<double[]?>? solvedAhead = null)
    {
        if (outcome.Summary.Status != RunStatus.Interrupted)
            OwnFiles.ClearSubfolder(folder.Checkpoints);
        if (!Targets.AreAllSet(scenario.Regulator.Target))
            PrivacyRecord.Write(folder, scenario, outcome.Summary, outcome.Actions);
        var saved = SavedRun.Open(folder, scenario, outcome, solvedAhead);
        RunReport.Write(saved, warn);
        return saved;
    }
}
