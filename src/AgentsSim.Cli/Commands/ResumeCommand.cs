using System.CommandLine;
using AgentsSim.Analysis.Reports;
using AgentsSim.Cli.Running;
using AgentsSim.Common;
using AgentsSim.Hosting;
using AgentsSim.Hosting.Cluster.Files;
using AgentsSim.Regulator.Recording;

namespace AgentsSim.Cli.Commands;

internal static class ResumeCommand
{
    public static Command Create()
    {
        var directory = new Argument<string>("DIR") { Description = "The folder of a run or a sweep that did not finish." };
        var live = new Option<bool>("--live") { Description = "Show the run in a browser as it happens." };

        return new Command("resume", "Finish an interrupted run or sweep, with the results that it would have had.")
            { directory, live }
            .Does(async (parsed, terminal, interrupt) =>
            {
                var folder = new RunFolder(parsed.GetRequiredValue(directory));
                if (SweepReport.Holds(folder.Root))
                    return await new SweepSession(terminal).ResumeAsync(folder.Root, interrupt);
                if (MemberPlan.Find(folder) is { } member)
                    return await MemberSession.ResumeAsync(terminal, member, folder, interrupt);
                if (!File.Exists(folder.Scenario))
                    throw NothingToResume(folder);
                return await new RunSession(terminal, RunPlan.Of(folder), parsed.GetValue(live)).ResumeAsync(folder, interrupt);
            });
    }

    private static InputException NothingToResume(RunFolder folder) => new(
        $"{folder.Root} holds no run: {Path.GetFileName(folder.Scenario)} is missing. " +
        "Name the folder that 'run --out' was given.");
}
