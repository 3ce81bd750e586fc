using System.CommandLine;
using AgentsSim.Cli.Designing;
using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Design;
using AgentsSim.Regulator;
using AgentsSim.Regulator.Recording;

namespace AgentsSim.Cli.Commands;

internal static class VerifyCommand
{
    // No log can show these. Of the method, only its kind of certificate is checked.
    private static readonly string[] Unchecked = ["method", "choice", "seconds", "warnings", "assumes"];

    public static Command Create()
    {
        var folder = new Argument<string>("DIR") { Description = "A folder that run or design wrote." };
        return new Command("verify", "Check every design in a folder against its saved data.") { folder }
            .Does((parsed, terminal, cancel) => Run(new(parsed.GetRequiredValue(folder)), terminal, cancel));
    }

    private static ExitCode Run(RunFolder folder, Terminal terminal, CancellationToken cancel)
    {
        if (!File.Exists(folder.Design))
            throw new InputException($"{folder.Design}: no such file. Name a folder in which run or design wrote a design.");
        ControllerDesign design = DesignFiles.Load(folder.Root);
        string? reason = design.Certified
            ? AskedFor.Departure(design, RegulatorBrief.Read(folder).Settings)
            : null;
        reason ??= Designer.Verify(design, SavedLog(folder, design, terminal, cancel), terminal, cancel).Reason;
        int[] later = LaterDesigns.In(folder);
        reason ??= later.Select(number => LaterFlaw(folder, number, terminal, cancel)).FirstOrDefault(flaw => flaw is not null);

        bool holds = reason is null;
        terminal.Result(new Outcome(holds, holds && design.StartCertified, reason, Unchecked, Designs: 1 + later.Length));
        if (reason is not null)
        {
            terminal.Line(VerdictWords.Denial(reason).Line);
            return ExitCode.NegativeAnswer;
        }
        terminal.Line($"The certificate holds on {LogIn(folder)}.");
        foreach (int number in later)
            terminal.Line($"So does that of {folder.OfDesign(number)}, which was made while steering.");
        if (design.Goal is not null)
            terminal.Line("Each chosen target meets the conditions for a global optimum of its goal, in the fitted game.");
        terminal.Lines(VerdictWords.Lines(design));
        terminal.Line($"Not checked: {string.Join(", ", Unchecked)}. The assumptions above are the certificate's own.");
        if (File.Exists(folder.Summary) && JsonFile.Read<RunSummary>(folder.Summary) is { Certified: false } run)
            terminal.Line(VerdictWords.OfRun(run, design).Line);
        return ExitCode.Done;
    }

    private static string? LaterFlaw(RunFolder folder, int number, Terminal terminal, CancellationToken cancel)
    {
        ControllerDesign design = DesignFiles.Load(folder.OfDesign(number));
        (RegulatorSettings asked, ProbeLog log) = LaterDesigns.Source(folder, number, LogIn(folder));
        string? flaw = AskedFor.Departure(design, asked) ?? Designer.Verify(design, log, terminal, cancel).Reason;
        return flaw is null ? null : $"{folder.OfDesign(number)}: {flaw}";
    }

    private static string LogIn(RunFolder folder) =>
        File.Exists(folder.RegulatorProbe) ? folder.RegulatorProbe : folder.RegulatorLog;

    public static ProbeLog SavedLog(RunFolder folder, ControllerDesign design, Terminal terminal, CancellationToken cancel)
    {
        // A design that claims nothing fails whatever the log, which at a million agents is not worth reading.
        if (!design.Certified)
            return new([], []);
        return design.Target.Length > RegulatorLog.MostAgentsInText
            ? RegulatorLog.ReadProbe(LogIn(folder), RegulatorBrief.Read(folder).NamesOrIds())
            : Reading.Log(new(folder.RegulatorLog, new() { Phase = "probe" }), terminal, cancel);
    }

    private sealed record Outcome(
        bool Certified, bool StartCertified, string? Reason, IReadOnlyList<string> Unchecked, int Designs);
}
