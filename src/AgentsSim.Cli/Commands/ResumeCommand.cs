using System.CommandLine;
using AgentsSim.Analysis.Reports;
using AgentsSim.Cli.Running;
using AgentsSim.Common;
using AgentsSim.Hosting;
using AgentsSim.Hosting.Cluster.Files;
using AgentsSim.Protocol.Settings;
using AgentsSim.Regulator.Recording;

namespace AgentsSim.Cli.Commands;

internal static class ResumeCommand
{
    public static Command Create()
    {
        var directory = new Argument<string>("DIR") { Description = "The folder of a run or a sweep that did not finish." };
        var live = new Option<bool>("--live") { Description = "Show the run in a browser as it happens." };
        var hosting = new Option<string>("--hosting")
        {
            Description = "Host the agents as actors, packed or auto from here on. The trajectory stays the same.",
        };

        return new Command("resume", "Finish an interrupted run or sweep, with the results that it would have had.")
            { directory, live, hosting }
            .Does(async (parsed, terminal, interrupt) =>
            {
                var folder = new RunFolder(parsed.GetRequiredValue(directory));
                HostingKind? asked = HostingNamed(parsed.GetValue(hosting));
                if (SweepReport.Holds(folder.Root))
                {
                    if (asked is not null)
                        throw new InputException("--hosting: a sweep keeps the hosting that it began with. Leave it out.");
                    return await new SweepSession(terminal).ResumeAsync(folder.Root, interrupt);
                }
                if (MemberPlan.Find(folder) is { } member)
                    return await MemberSession.ResumeAsync(terminal, member, folder, asked, interrupt);
                if (!File.Exists(folder.Scenario))
                    throw NothingToResume(folder);
                var session = new RunSession(terminal, RunPlan.Of(folder), parsed.GetValue(live)) { Hosting = asked };
                return await session.ResumeAsync(folder, interrupt);
            });
    }

    private static HostingKind? HostingNamed(string? word) => word switch
    {
        null => null,
        "auto" => HostingKind.Auto,
        "actors" => HostingKind.Actors,
        "packed" => HostingKind.Packed,
        _ => throw new InputException($"--hosting is '{word}'. Give auto, actors or packed."),
    };

    private static InputException NothingToResume(RunFolder folder) => new(
        $"{folder.Root} holds no run: {Path.GetFileName(folder.Scenario)} is missing. " +
        "Name the folder that 'run --out' was given.");
}
