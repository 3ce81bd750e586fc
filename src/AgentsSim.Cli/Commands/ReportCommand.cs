using System.CommandLine;
using AgentsSim.Analysis.Live;
using AgentsSim.Analysis.Reports;
using AgentsSim.Common;
using AgentsSim.Regulator.Recording;

namespace AgentsSim.Cli.Commands;

internal static class ReportCommand
{
    public static Command Create()
    {
        var directory =
            new Argument<string>("DIR") { Description = "The folder of a run, a design, a sweep or a privacy demonstration." };
        var live = new Option<bool>("--live") { Description = "Replay the run in a browser instead, until Ctrl+C." };
        var command =
            new Command("report", "Rebuild report.html and its plots from saved results, or replay a run.") { directory, live };
        return command.Does(async (parsed, terminal, cancel) =>
        {
            var folder = new RunFolder(parsed.GetRequiredValue(directory));
            if (parsed.GetValue(live))
                await ReplayAsync(folder, terminal, cancel);
            else
                Rebuild(folder, terminal);
            return ExitCode.Done;
        });
    }

    private static void Rebuild(RunFolder folder, Terminal terminal)
    {
        _ = Task.Run(RunReport.WarmUp);
        if (SweepReport.Holds(folder.Root))
            SweepReport.Write(folder.Root, terminal.Warn);
        else if (DemonstrationReport.Holds(folder.Root))
            DemonstrationReport.Write(folder.Root, terminal.Warn);
        else
            RunReport.Write(folder, terminal.Warn);
        terminal.Line($"Report: {folder.Report}");
        terminal.Result(new Rebuilt(folder.Report, folder.Plots));
    }

    private static Task ReplayAsync(RunFolder folder, Terminal terminal, CancellationToken cancel)
    {
        if (SweepReport.Holds(folder.Root) || DemonstrationReport.Holds(folder.Root))
            throw new InputException($"{folder.Root} holds many runs, and --live replays one. Give the folder of a single run.");
        return Replay.ServeAsync(SavedRun.Open(folder), url =>
        {
            terminal.Line($"Open {url} to watch the replay. Ctrl+C ends it.");
            terminal.Result(new Replaying(url));
        }, cancel);
    }

    private sealed record Rebuilt(string Report, string Plots);

    private sealed record Replaying(Uri Url);
}
