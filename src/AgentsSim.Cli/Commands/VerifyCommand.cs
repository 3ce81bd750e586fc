using System.CommandLine;
using System.Text.Json;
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
            ? Departure(design, RegulatorBrief.Read(folder).Settings)
            : null;
        reason ??= Designer.Verify(design, SavedLog(folder, design, terminal, cancel), terminal, cancel).Reason;
        int[] later = LaterDesigns.In(folder);
        reason ??= later.Select(number => LaterFlaw(folder, number, terminal, cancel)).FirstOrDefault(flaw => flaw is not null);

        bool holds = reason is null;
        terminal.Result(new Outcome(holds, holds && design.StartCertified, reason, Unchecked, Designs: 1 + later.Length));
        if (reason is not null)
        {
            terminal.Line(VerdictWords.Denial(reason));
            return ExitCode.NegativeAnswer;
        }
        terminal.Line($"The certificate holds on {LogIn(folder)}.");
        foreach (int number in later)
            terminal.Line($"So does that of {folder.OfDesign(number)}, which was made while steering.");
        terminal.Lines(VerdictWords.Lines(design));
        terminal.Line($"Not checked: {string.Join(", ", Unchecked)}. The assumptions above are the certificate's own.");
        if (File.Exists(folder.Summary) && JsonFile.Read<RunSummary>(folder.Summary) is { Certified: false } run)
            terminal.Line(VerdictWords.Denial(run.WhyNotCertified, ofRun: true));
        return ExitCode.Done;
    }

    private static string? LaterFlaw(RunFolder folder, int number, Terminal terminal, CancellationToken cancel)
    {
        ControllerDesign design = DesignFiles.Load(folder.OfDesign(number));
        (RegulatorSettings asked, ProbeLog log) = LaterDesigns.Source(folder, number, LogIn(folder));
        string? flaw = Departure(design, asked) ?? Designer.Verify(design, log, terminal, cancel).Reason;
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

    // A sound certificate for another question is no answer to this one.
    public static string? Departure(ControllerDesign design, RegulatorSettings asked)
    {
        static bool Same(double[]? a, double[]? b) => a.AsSpan().SequenceEqual(b);
        static string Json(TimingBounds timing) => JsonSerializer.Serialize(timing);
        bool sameBudget =
            Same(design.Budget?.Min, asked.Design.Budget?.Min) && Same(design.Budget?.Max, asked.Design.Budget?.Max);
        bool sameBounds =
            Same(design.Bounds?.Min, asked.Design.Bounds?.Min) && Same(design.Bounds?.Max, asked.Design.Bounds?.Max);
        string? what =
            !Same(design.Target, asked.Target) ? "target"
            : !sameBudget ? "budget"
            : asked.Design is { Method: not DesignMethod.Auto, MaxDelay: 0 } && design.Method != asked.Design.Method ? "method"
            : !sameBounds ? "range of actions"
            : design.Taxes != asked.Design.Taxes ? "sign of the interventions"
            : design.Network?.IsSameAs(asked.Design.Network) == false ? "network"
            : design.NoiseBound != asked.Design.NoiseBound ? "noise bound"
            : design.Decay > asked.Design.Decay && design.Method != DesignMethod.Diagonal ? "decay"
            : design.TimingBounds is { } bounds && asked.Design.Timing is { } told && Json(bounds) != Json(told) ? "timing"
            : asked.Design.Start is not null && !Same(design.Start, asked.Design.Start) ? "start"
            : null;
        return what is null ? null : $"The design's {what} is not the one that was asked for in regulator/brief.json.";
    }

    private sealed record Outcome(
        bool Certified, bool StartCertified, string? Reason, IReadOnlyList<string> Unchecked, int Designs);
}
