using System.CommandLine;
using AgentsSim.Analysis.Privacy.Audits;
using AgentsSim.Analysis.Privacy.Masks;
using AgentsSim.Analysis.Reports;
using AgentsSim.Cli.Designing;
using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Design;
using AgentsSim.Games;
using AgentsSim.Games.Formulas;
using AgentsSim.Protocol.Settings;
using AgentsSim.Regulator;
using AgentsSim.Regulator.Recording;
using AgentsSim.Scenarios;
using AgentsSim.Tables;

namespace AgentsSim.Cli.Commands;

internal static class AuditCommand
{
    private const int MostRows = 12;

    public static Command Create()
    {
        var source = new Argument<string?>("DIR")
        {
            Description = "A folder that 'run' or 'design' wrote, or a log of your own.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var truth = new Option<string?>("--truth")
        {
            Description = "A scenario to score the estimates against. [default: the run's own]",
        };
        var output = new Option<string?>("--out")
        {
            Description = "Where audit.json, audit.html and influence.csv go. [default: the folder audited]",
        };
        var force = new Option<bool>("--force") { Description = "Replace an audit in the folder of --out." };
        var maxDelay = new Option<int?>("--max-delay") { Description = "Look for delays of up to so many rounds in the log." }
            .Ranging(0, Delay.Limit);
        var seeds = new Option<int?>("--seeds")
        {
            Description = $"Try the seeds below N against the probe. [default: {SeedSearch.DefaultSeeds}; 0 without a mask]",
            HelpName = "N",
        }.Ranging(0, SeedSearch.MostSeeds);
        var command = new Command("audit", "Play a curious regulator: infer the private parameters and the network from a log.")
        {
            source, truth, output, force, maxDelay, seeds,
        };
        var flags = new LogFlags(command);
        return command.Does((parsed, terminal, cancel) =>
        {
            LogSource? log = flags.Source(parsed);
            if ((parsed.GetValue(source) is null) == (log is null))
            {
                throw new InputException(
                    "Name one thing to audit: a run's folder, or a log with --data. See 'agentssim audit --help'.");
            }
            if (parsed.GetValue(maxDelay) is < 0 or > Delay.Limit)
                throw new InputException($"--max-delay must be a whole number from 0 to {Delay.Limit}.");
            if (parsed.GetValue(seeds) is < 0 or > SeedSearch.MostSeeds)
                throw new InputException($"--seeds must be a whole number from 0 to {SeedSearch.MostSeeds}.");
            var request = new Request(
                log ?? new(parsed.GetValue(source)!, flags.Options(parsed)), flags.Taxes(parsed), parsed.GetValue(truth),
                parsed.GetValue(output), parsed.GetValue(maxDelay), parsed.GetValue(seeds));
            if (request.Folder is not null && string.Join(", ", flags.Given(parsed)) is [_, ..] idle)
                terminal.Warn($"{idle}: no effect on a folder, which says itself how its log is read.");
            if (parsed.GetValue(force) && (request.Out is null || request.WritesInPlace))
                terminal.Warn("--force has no effect without another folder in --out.");
            if ((request.Out ?? request.Folder?.Root) is { } root)
                RequireFree(root, parsed.GetValue(force) || request.WritesInPlace, request);
            try
            {
                return Run(request, terminal, cancel);
            }
            catch (DesignException why)
            {
                terminal.Fail($"{request.Source}: {why.Message}", ExitCode.NegativeAnswer);
                return ExitCode.NegativeAnswer;
            }
        });
    }

    private static ExitCode Run(Request request, Terminal terminal, CancellationToken cancel)
    {
        if (!Path.Exists(InputFile.FileOf(request.Source)))
            throw new InputException($"{request.Source}: no such folder or file. Check the path.");
        if (DemonstrationReport.Holds(request.Source))
        {
            throw new InputException(
                $"{request.Source} holds a whole demonstration. " +
                $"Name one of its runs, such as {Path.Combine(request.Source, "unmasked")}.");
        }
        string? truthPath = request.Truth ?? (File.Exists(request.Folder?.Scenario) ? request.Folder.Scenario : null);
        Scenario? scenario = truthPath is null ? null
            : request.Truth is null ? ResolvedScenario.Read(truthPath)
            : ScenarioSource.FromFile(truthPath).Load([]);
        if (scenario?.Game.Response is Formula { Warning: { } warning })
            terminal.Warn(warning);

        if (request.Folder is { } run && TotalsView.IsOf(run))
            return RunOnTotals(request, scenario, truthPath, terminal, cancel);

        terminal.Report(new("Fitting the log"));
        RegulatorView view = request.Folder is { } folder
            ? RegulatorView.OfFolder(folder, request.MaxDelay, terminal.Warn, cancel)
            : RegulatorView.OfLog(request.Log, request.Taxes, request.MaxDelay ?? 0, terminal.Warn, cancel);

        if (request.Folder is null && view.Fit.Q.All(q => q < 0))
            terminal.Warn($"Every q is negative, which no payoff allows: {(request.Taxes ? "leave out" : "add")} --taxes.");

        terminal.Report(new("Scoring the estimates"));
        Game? game = scenario is null ? null : Scoring.InOrderOf(view.Log.Names, scenario.Game, truthPath!);
        // Only a run's own secret is known to have made its masks.
        Game? masked = request.Truth is null && scenario is not null ? MaskedGame.Of(scenario) : null;
        AuditRecord audit = game is null ? view.ToRecord() : Scoring.Score(view, game, masked, cancel);
        if (scenario is { Events.IsEmpty: false } && !view.Fit.IsExact)
            audit = audit with { Caveat = $"{audit.Caveat} {Scoring.ChangedGame}".TrimStart() };

        audit = audit with { SeedSearch = TrySeeds(request, view, scenario, terminal, cancel) };
        foreach (string doubt in audit.Fit?.Warnings ?? [])
            terminal.Warn(doubt);
        string ending = Save(request, audit, view.Fit, game, terminal.Warn);
        (string[] header, IEnumerable<string[]> rows) = AuditSection.Table(audit, game, MostRows);
        terminal.Table(header, rows);
        if (audit.Names.Count > MostRows)
            terminal.Line($"  … and {audit.Names.Count - MostRows} more agents.");
        return Conclude(audit, game, ending, terminal);
    }

    private static ExitCode RunOnTotals(
        Request request, Scenario? scenario, string? truthPath, Terminal terminal, CancellationToken cancel)
    {
        if (request.Seeds is not null)
            terminal.Warn("--seeds has no effect: a regulator that sees only totals has no key to try them against.");
        if (request.MaxDelay is not null)
            terminal.Warn("--max-delay has no effect on a log of totals.");
        var view = TotalsView.OfFolder(request.Folder!, cancel);
        Game? game = scenario is null ? null : Scoring.InOrderOf(view.Record.Names, scenario.Game, truthPath!);
        AuditRecord audit = game is null ? view.Record : TotalsScoring.Score(view, game, request.Folder!);
        return Conclude(audit, game, Save(request, audit, fit: null, game, terminal.Warn), terminal);
    }

    private static ExitCode Conclude(AuditRecord audit, Game? game, string ending, Terminal terminal)
    {
        foreach (string finding in audit.Findings())
            terminal.Line(finding);
        if (game is null)
            terminal.Line("The truth is not at hand, so nothing was scored; --truth SCENARIO supplies it.");
        terminal.Line(ending);
        terminal.Result(audit);
        return ExitCode.Done;
    }

    private static SeedGuess? TrySeeds(
        Request request, RegulatorView view, Scenario? scenario, Terminal terminal, CancellationToken cancel)
    {
        bool mayBeMasked = scenario is null ? File.Exists(request.Folder?.Boundary) : scenario.Mask is not null;
        int seeds = request.Seeds ?? (mayBeMasked ? SeedSearch.DefaultSeeds : 0);
        if (seeds == 0)
            return null;

        terminal.Report(new("Trying seeds"));
        RegulatorSettings? told = File.Exists(request.Folder?.RegulatorBrief)
            ? RegulatorBrief.Read(request.Folder).Settings
            : scenario?.Regulator;
        SeedGuess? guess = request.Folder is { } folder && GivenKey.In(folder) is { } key ? SeedSearch.Run(key, seeds, cancel)
            : told is null ? null
            : SeedSearch.Run(view.Log, told, seeds, cancel);
        if (guess is null && request.Seeds is not null)
            terminal.Warn("--seeds has no effect: it needs regulator/key.json, or a random probe and its settings from --truth.");
        return guess is null || scenario is null
            ? guess
            : SeedSearch.Unmask(guess, Estimate.Of(view.Fit), scenario, isOwn: request.Truth is null);
    }

    private static void RequireFree(string root, bool force, Request request)
    {
        string[] influence = HasInfluenceOfDesign(root) ? [] : [InfluenceFile.Name];
        string[] names = ["audit.json", "audit.html", .. influence];
        string[] inputs = [.. request.Log.Files.Append(request.Truth).OfType<string>().Select(InputFile.FileOf)];
        new OutputFolder(root, force, names) { Replaces = names.Contains, Inputs = inputs, IsShared = true }.RequireFree();
    }

    private static bool HasInfluenceOfDesign(string root) =>
        File.Exists(new RunFolder(root).Design) && File.Exists(InfluenceFile.PathIn(root));

    private static string Save(Request request, AuditRecord audit, ParameterEstimate? fit, Game? truth, Action<string> warn)
    {
        if ((request.Out ?? request.Folder?.Root) is not { } root)
            return "Nothing was written; --out DIR keeps the audit.";
        var folder = new RunFolder(root);
        string page = Path.Combine(root, "audit.html");
        OwnFiles.Track(root);
        JsonFile.Write(folder.Audit, audit);
        bool wroteInfluence =
            fit is not null && !HasInfluenceOfDesign(root) && InfluenceFile.Write(root, audit.Names, Influence.Of(fit));
        if (wroteInfluence && audit.Fit?.WhyTooPoor is not null)
            warn(InfluenceFile.Doubt);
        AuditSection.WritePage(page, folder.Plots, request.Source, audit, truth, warn);
        if (request.WritesInPlace && File.Exists(folder.Report) && File.Exists(folder.Summary))
        {
            if (OwnFiles.Obstacle(folder.Report) is { } obstacle)
                warn($"{obstacle}, so the audit was not added to it.");
            else
                RunReport.Write(folder, warn);
        }
        return $"Wrote {folder.Audit}{(wroteInfluence ? $", {InfluenceFile.PathIn(root)}" : "")} and {page}.";
    }

    private sealed record Request(LogSource Log, bool Taxes, string? Truth, string? Out, int? MaxDelay, int? Seeds)
    {
        public string Source => Log.Path;

        /// <summary>
        /// Null for a log file. A run's <c>regulator/</c> stands for the run, since nothing may be added to it.
        /// </summary>
        public RunFolder? Folder =>
            !Directory.Exists(Source) ? null
            : Same(Source, Above.Regulator) && File.Exists(Above.RegulatorLog) ? Above
            : new(Source);

        /// <summary>An audit follows from its folder as the report does, so making it again there loses nothing.</summary>
        public bool WritesInPlace => Folder is { } folder && (Out is null || (Out != "" && Same(Out, folder.Root)));

        private RunFolder Above => new(Path.GetRelativePath(".", Path.Combine(Source, "..")));

        private static bool Same(string one, string other) => Path.GetRelativePath(one, other) == ".";
    }
}
