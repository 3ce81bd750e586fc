using AgentsSim.Analysis.Privacy.Masks;
using AgentsSim.Analysis.Reports;
using AgentsSim.Core;
using AgentsSim.Regulator.Recording;
using AgentsSim.Regulator.Rounds;
using AgentsSim.Scenarios;

namespace AgentsSim.Cli.Running;

/// <summary>The experimenter's last steps, which need the truth about the game. Doing them twice changes nothing.</summary>
internal static class RunEnding
{
    public static ExitCode Finish(
        Terminal terminal, Scenario scenario, RunFolder folder, RunOutcome outcome, PrivacyRecord? masks)
    {
        foreach (string warning in outcome.Summary.Warnings.Except(scenario.Warnings))
            terminal.Warn(warning);
        RunSummary summary = outcome.Summary;
        if (summary.Status != RunStatus.Interrupted)
            OwnFiles.ClearSubfolder(folder.Checkpoints);
        terminal.Report(new("Writing the report"));
        var saved = SavedRun.Open(folder, scenario, outcome.Design);
        RunReport.Write(saved, terminal.Warn);

        if (scenario.Description is { } description)
            terminal.Line(description.Trim() + "\n");
        IEnumerable<string>? remarks =
            masks?.Lines(scenario).Where(line => summary.Reason?.Contains(line, StringComparison.Ordinal) != true);
        return ClosingTable.Print(terminal, folder, outcome, saved.Names, scenario.Regulator, saved.Nash, remarks);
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
}
