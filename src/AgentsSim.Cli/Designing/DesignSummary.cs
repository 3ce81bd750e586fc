using System.Globalization;
using AgentsSim.Core;
using AgentsSim.Design;
using AgentsSim.Design.Data;

namespace AgentsSim.Cli.Designing;

/// <summary>What <c>design</c> and <c>verify</c> print about a design.</summary>
internal static class DesignSummary
{
    private const int MostRows = 12;

    public static void Show(ControllerDesign design, ProbeLog log, string folder, Terminal terminal)
    {
        int rounds = log.Episodes.Sum(episode => episode.Rounds());
        terminal.Line(
            $"Gains for {Wording.Count(design.Agents, "agent")} from {Wording.Count(rounds, "round")} in " +
            $"{Wording.Count(log.Episodes.Count, "episode")}, by method {design.Method.ToString().ToLowerInvariant()}, " +
            $"in {Wording.Number(design.Seconds, 2)} s.");
        ShowAgents(design, log.Names, terminal);
        if (design.Certified)
            ShowCertificate(design, terminal);
        else
            terminal.Line($"Not certified. {design.WhyNotCertified}");
        if (design.Margins is { } margins)
            terminal.Line($"Delay margins: {margins.Description}.");
        foreach (string warning in design.Warnings)
            terminal.Warn(warning);
        terminal.Line($"Wrote {Path.Combine(folder, "design.json")}.");
        terminal.Result(new Outcome(
            folder, design.Agents, rounds, design.Method, design.Theorem, design.Certified, design.WhyNotCertified,
            design.StartCertified, design.Decay, design.Eta, design.Residual, design.SuggestedNoiseBound, design.Timing,
            design.Margins, design.Seconds, design.Warnings));
    }

    public static void ShowCertificate(ControllerDesign design, Terminal terminal)
    {
        string games = design.NoiseBound is > 0 and { } bound
            ? $", for every game within {Wording.Number(bound, 8)} of the log"
            : "";
        terminal.Line($"Certified by Theorem {design.Theorem} at decay {Wording.Number(design.Decay, 8)}{games}.");
        terminal.Line($"Timing covered: {design.Timing.Description}.");
        if (design.Eta is { } eta)
            terminal.Line(
                $"The region has eta = {Wording.Number(eta, 4)}, " +
                $"and the start is {(design.StartCertified ? "inside" : "outside")} it.");
    }

    private static void ShowAgents(ControllerDesign design, IReadOnlyList<string> names, Terminal terminal)
    {
        double[]? errors = design.NoiseBound > 0 ? design.UStarError : null;
        (string Title, double[]? Values)[] all =
            [("target", design.Target), ("u*", design.UStar), ("±", errors), ("rho", design.Rho)];
        var columns = Array.FindAll(all, column => column.Values is not null);
        terminal.Table(
            ["agent", .. columns.Select(column => column.Title)],
            names.Take(MostRows).Select(IReadOnlyList<string> (name, n) =>
                [name, .. columns.Select(column => column.Values![n].ToString("g5", CultureInfo.InvariantCulture))]));
        if (names.Count > MostRows)
            terminal.Line($"  and {names.Count - MostRows} more");
    }

    private sealed record Outcome(
        string Folder, int Agents, int Rounds, DesignMethod Method, int? Theorem, bool Certified, string? WhyNotCertified,
        bool StartCertified, double Decay, double? Eta, double? Residual, double? SuggestedNoiseBound, CoveredTiming Timing,
        DelayMargins? Margins, double Seconds, IReadOnlyList<string> Warnings);
}
