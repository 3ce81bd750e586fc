using System.Globalization;
using AgentsSim.Core;
using AgentsSim.Design;
using AgentsSim.Regulator;
using AgentsSim.Regulator.Choosing;
using AgentsSim.Regulator.Recording;

namespace AgentsSim.Cli.Designing;

/// <summary>What <c>design</c> prints about a design.</summary>
internal static class DesignSummary
{
    private const int MostRows = 12;
    private const string Risk = "These gains have no certificate, and may destabilize the game.";

    public static void Show(ControllerDesign design, ProbeLog log, string folder, Terminal terminal)
    {
        int rounds = log.Rounds;
        string[] risk = design.Certified ? [] : [Risk];
        terminal.Lines(risk);
        terminal.Line(
            $"Gains for {Wording.Count(log.Names.Count, "agent")} from {Wording.Count(rounds, "round")} in " +
            $"{Wording.Count(log.Episodes.Count, "episode")}, by method {design.Method.ToString().ToLowerInvariant()}, " +
            $"in {Wording.Number(design.Seconds, 2)} s.");
        ShowAgents(design, log.Names, terminal);
        if (design.Fit is { } fit)
            terminal.Line(fit.Score);
        terminal.Lines(GoalWords.Of(design, log.Names));
        terminal.Lines(VerdictWords.Lines(design));
        if (design.Margins is { } margins)
            terminal.Line(
                $"Delay margins of the fitted game, for one kind of delay, equal on all links: {margins.Description}.");
        foreach (string warning in design.Warnings)
            terminal.Warn(warning);
        string? influence = File.Exists(InfluenceFile.PathIn(folder)) ? InfluenceFile.PathIn(folder) : null;
        if (influence is not null && design.Fit?.WhyTooPoor is not null)
            terminal.Warn(InfluenceFile.Doubt);
        terminal.Line($"Wrote {Path.Combine(folder, "design.json")}{(influence is null ? "" : $" and {influence}")}.");
        terminal.Result(new Outcome(
            folder, log.Names.Count, rounds, design.Method, design.Theorem, design.Certified, design.WhyNotCertified,
            design.StartCertified, design.Decay, design.Eta, design.Residual, design.SuggestedNoiseBound, design.Timing,
            design.Margins, design.Seconds, [.. risk, .. design.Warnings], design.Taxes, design.Statement?.Assumes ?? [],
            design.Fit, design.Goal is { } choice ? new(choice.Value, design.Target, choice.Binding) : null));
    }

    private static void ShowAgents(ControllerDesign design, IReadOnlyList<string> names, Terminal terminal)
    {
        double[]? errors = design.NoiseBound > 0 ? design.UStarError : null;
        double[]? standard = design.UStarStandardError;
        Func<int, string>? Cells(double[]? values) =>
            values is null ? null : n => values[n].ToString("g5", CultureInfo.InvariantCulture);
        Func<int, string>? Estimates(double[]? values) =>
            standard is null || values is null ? Cells(values) : n => Digits.BorneBy(values[n], standard[n], most: 5);
        (string Title, Func<int, string>? Cell)[] all =
        [
            ("target", Cells(design.Target)), (design.Taxes ? "u* (tax)" : "u*", Estimates(design.UStar)),
            ("standard error", standard is null ? null : n => Digits.OfError(standard[n])),
            ("±", Cells(errors)), ("rho", Cells(design.Rho)),
        ];
        var columns = Array.FindAll(all, column => column.Cell is not null);
        terminal.Table(
            ["agent", .. columns.Select(column => column.Title)],
            names.Take(MostRows).Select(IReadOnlyList<string> (name, n) => [name, .. columns.Select(column => column.Cell!(n))]));
        if (names.Count > MostRows)
            terminal.Line($"  and {names.Count - MostRows} more");
    }

    private sealed record Outcome(
        string Folder, int Agents, int Rounds, DesignMethod Method, int? Theorem, bool Certified, string? WhyNotCertified,
        bool StartCertified, double Decay, double? Eta, double? Residual, double? SuggestedNoiseBound, CoveredTiming Timing,
        DelayMargins? Margins, double Seconds, IReadOnlyList<string> Warnings, bool Taxes, IReadOnlyList<string> Assumes,
        FitQuality? Fit, Chosen? Goal);

    private sealed record Chosen(double Value, double[] Target, IReadOnlyList<BindingLimit> Binding);
}
