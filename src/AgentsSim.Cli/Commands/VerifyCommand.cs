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
        int[] later = LaterDesigns.In(folder);
        Flaws flaws = FirstFlaws(folder, design, terminal, cancel);
        foreach (int number in later.TakeWhile(_ => flaws.LeavesSomethingToCheck))
            flaws = flaws.Then(LaterFlaws(folder, number, terminal, cancel), folder.OfDesign(number));

        bool holds = flaws.OfCertificate is null;
        terminal.Result(new Outcome(
            holds, holds && design.StartCertified, flaws.OfCertificate, Unchecked, Designs: 1 + later.Length, flaws.Optimal,
            flaws.OfOptimum));
        if (flaws.OfCertificate is { } reason)
        {
            terminal.Line(VerdictWords.Denial(reason).Line);
            terminal.Lines(OptimumInWords(flaws, design));
            return ExitCode.NegativeAnswer;
        }
        terminal.Line($"The certificate holds on {LogIn(folder)}.");
        foreach (int number in later)
            terminal.Line($"So does that of {folder.OfDesign(number)}, which was made while steering.");
        terminal.Lines(OptimumInWords(flaws, design));
        terminal.Lines(VerdictWords.Lines(design));
        terminal.Line($"Not checked: {string.Join(", ", Unchecked)}. The assumptions above are the certificate's own.");
        if (File.Exists(folder.Summary) && JsonFile.Read<RunSummary>(folder.Summary) is { Certified: false } run)
            terminal.Line(VerdictWords.OfRun(run, design).Line);
        return ExitCode.Done;
    }

    private static Flaws FirstFlaws(RunFolder folder, ControllerDesign design, Terminal terminal, CancellationToken cancel)
    {
        if (!design.Certified && design.Goal is null && !File.Exists(folder.RegulatorBrief))
            return new(Designer.Verify(design, new([], []), terminal, cancel).Reason);
        RegulatorSettings asked = RegulatorBrief.Read(folder).Settings;
        return FlawsOf(design, asked, SavedLog(folder, design, terminal, cancel), terminal, cancel);
    }

    private static Flaws LaterFlaws(RunFolder folder, int number, Terminal terminal, CancellationToken cancel)
    {
        ControllerDesign design = DesignFiles.Load(folder.OfDesign(number));
        (RegulatorSettings asked, ProbeLog log) = LaterDesigns.Source(folder, number, LogIn(folder));
        return FlawsOf(design, asked, log, terminal, cancel);
    }

    private static Flaws FlawsOf(
        ControllerDesign design, RegulatorSettings asked, ProbeLog log, Terminal terminal, CancellationToken cancel)
    {
        string? ofCertificate = design.Certified ? AskedFor.Departure(design, asked) : null;
        ofCertificate ??= Designer.Verify(design, log, terminal, cancel).Reason;
        if (design.Goal is null && asked.EconomicGoal is null)
            return new(ofCertificate);

        // The check of a certificate takes in that of the optimum.
        string? ofOptimum = ofCertificate is null
            ? null
            : AskedFor.DepartureOfTarget(design, asked) ?? Designer.VerifyGoal(design, log, terminal, cancel).Reason;
        return new(ofCertificate, HasGoal: true, ofOptimum);
    }

    private static IEnumerable<string> OptimumInWords(Flaws flaws, ControllerDesign design)
    {
        if (flaws.OfOptimum is { } reason)
            yield return $"The optimum is not confirmed. {(reason == flaws.OfCertificate ? "The cause is the same." : reason)}";
        if (flaws.Optimal != true)
            yield break;
        yield return "Each chosen target meets the conditions for a global optimum of its goal, in the fitted game.";
        if (design.Goal is { FitIsExact: false })
            yield return "That fit is not exact, so the true game may have a better target.";
    }

    private static string LogIn(RunFolder folder) =>
        File.Exists(folder.RegulatorProbe) ? folder.RegulatorProbe : folder.RegulatorLog;

    public static ProbeLog SavedLog(RunFolder folder, ControllerDesign design, Terminal terminal, CancellationToken cancel)
    {
        // A design that claims nothing fails whatever the log, which at a million agents is not worth reading.
        if (design is { Certified: false, Goal: null })
            return new([], []);
        return design.Target.Length > RegulatorLog.MostAgentsInText
            ? RegulatorLog.ReadProbe(LogIn(folder), RegulatorBrief.Read(folder).NamesOrIds())
            : Reading.Log(new(folder.RegulatorLog, new() { Phase = "probe" }), terminal, cancel);
    }

    private sealed record Outcome(
        bool Certified, bool StartCertified, string? Reason, IReadOnlyList<string> Unchecked, int Designs, bool? Optimal,
        string? WhyNotOptimal);

    /// <summary>The first claim of each kind that failed, in the designs so far.</summary>
    private sealed record Flaws(string? OfCertificate, bool HasGoal = false, string? OfOptimum = null)
    {
        public bool? Optimal => HasGoal ? OfOptimum is null : null;

        public bool LeavesSomethingToCheck => OfCertificate is null || Optimal == true;

        public Flaws Then(Flaws later, string place)
        {
            string? Placed(string? flaw) => flaw is null ? null : $"{place}: {flaw}";
            return new(OfCertificate ?? Placed(later.OfCertificate), HasGoal, OfOptimum ?? Placed(later.OfOptimum));
        }
    }
}
