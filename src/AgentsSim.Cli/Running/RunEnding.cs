using AgentsSim.Common;
using AgentsSim.Games;
using AgentsSim.Recording;
using AgentsSim.Regulator.Rounds;
using AgentsSim.Scenarios;

namespace AgentsSim.Cli.Running;

/// <summary>The experimenter's last steps, which need the truth about the game. Doing them twice changes nothing.</summary>
internal static class RunEnding
{
    public static ExitCode Finish(Terminal terminal, Scenario scenario, RunFolder folder, RunOutcome outcome)
    {
        foreach (string warning in outcome.Summary.Warnings.Except(scenario.Warnings))
            terminal.Warn(warning);
        RunSummary summary = outcome.Summary with { Warnings = [.. scenario.Warnings.Union(outcome.Summary.Warnings)] };
        if (summary.Warnings.Count > outcome.Summary.Warnings.Count)
            JsonFile.Write(folder.Summary, summary);
        if (summary.Status != RunStatus.Interrupted && Directory.Exists(folder.Checkpoints))
            Directory.Delete(folder.Checkpoints, recursive: true);

        if (scenario.Description is { } description)
            terminal.Line(description.Trim() + "\n");
        double[]? nash = terminal.IsJson ? null : Equilibria.Nash(scenario.Game);
        return ClosingTable.Print(terminal, folder, outcome with { Summary = summary }, scenario.Game.Network.Names, scenario.Regulator.Target, nash);
    }
}
