using AgentsSim.Analysis;
using AgentsSim.Analysis.Privacy.Masks;
using AgentsSim.Analysis.Reports;
using AgentsSim.Regulator.Recording;
using AgentsSim.Regulator.Rounds;
using AgentsSim.Scenarios;

namespace AgentsSim.Cli.Running;

/// <summary>The experimenter's last steps, which need the truth about the game. Doing them twice changes nothing.</summary>
internal static class RunEnding
{
    public static ExitCode Finish(
        Terminal terminal, Scenario scenario, RunFolder folder, RunOutcome outcome, PrivacyRecord? masks,
        Task<double[]?>? solvedAhead = null)
    {
        foreach (string warning in outcome.Summary.Warnings.Except(scenario.Warnings))
            terminal.Warn(warning);
        RunSummary summary = outcome.Summary;
        terminal.Report(new("Writing the report"));
        SavedRun saved = Experimenter.End(folder, scenario, outcome, terminal.Warn, solvedAhead);

        if (scenario.Description is { } description)
            terminal.Lines([.. description.Trim().Split('\n'), ""]);
        if (masks?.AwaitsRun == true)
            masks = PrivacyRecord.Of(scenario, summary, outcome.Actions);
        IEnumerable<string>? remarks =
            masks?.Lines(scenario).Where(line => summary.Reason?.Contains(line, StringComparison.Ordinal) != true);
        return ClosingTable.Print(terminal, folder, outcome, saved.Names, scenario.Regulator, saved.Nash, remarks);
    }
}
