using AgentsSim.Analysis;
using AgentsSim.Analysis.Live;
using AgentsSim.Analysis.Privacy.Masks;
using AgentsSim.Analysis.Reports;
using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Hosting;
using AgentsSim.Hosting.Cluster;
using AgentsSim.Protocol.Settings;
using AgentsSim.Regulator;
using AgentsSim.Regulator.Policies;
using AgentsSim.Regulator.Recording;
using AgentsSim.Regulator.Rounds;
using AgentsSim.Scenarios;
using Serilog;

namespace AgentsSim.Cli.Running;

/// <summary>What <c>run</c>, <c>serve</c> and <c>resume</c> do with a scenario and a folder, up to the closing table.</summary>
internal sealed class RunSession(Terminal terminal, RunPlan plan, bool live)
{
    private const string HostingChanged =
        "The hosting was changed when this run was resumed. Its rounds are the same, but its times come from both hostings.";

    private static readonly TimeSpan ViewerPatience = TimeSpan.FromSeconds(30);

    private readonly SimulationHost? host = plan.Nodes is null ? new() { LeavesActors = true } : null;

    /// <summary>The regulator, if it is not ours.</summary>
    public ICaller? Caller { get; set; }

    /// <summary>What <c>resume --hosting</c> asks for.</summary>
    public HostingKind? Hosting { get; init; }

    public async Task<ExitCode> StartAsync(
        Scenario scenario, IEnumerable<string> inputs, RunFolder folder, bool force, CancellationToken interrupt)
    {
        Scenario played = Caller is null ? scenario : Served(scenario);
        RunLimits.Check(played);
        if (plan.Nodes is { } nodes)
            LocalCluster.Check(scenario, nodes);
        using IDisposable exclusive = Experimenter.Begin(folder, scenario, plan, inputs, force);
        return await PlayAsync(played, folder, interrupt);
    }

    public async Task<ExitCode> ResumeAsync(RunFolder folder, CancellationToken interrupt)
    {
        using IDisposable exclusive = FolderLock.Take(folder.Root);
        Scenario scenario = ResolvedScenario.Read(folder.Scenario);
        if (Experimenter.WhyNotResumable(folder, scenario) is { } reason)
            throw new InputException($"{folder.Root}: {reason} 'agentssim report' shows its rounds.");
        if (SavedOutcome.IfEnded(folder) is not { } ended)
            return await PlayAsync(Rehosted(scenario, folder), folder, interrupt);
        terminal.Note("This run had already ended.");
        return RunEnding.Finish(terminal, scenario, folder, ended, PrivacyRecord.Write(folder, scenario));
    }

    private static Scenario Served(Scenario scenario) =>
        scenario.PreferringPacked() with { Regulator = scenario.Regulator.ForCaller() };

    // A change goes into the run's plan, so that it holds for a later resume too.
    private Scenario Rehosted(Scenario scenario, RunFolder folder)
    {
        HostingKind before = plan.Hosting ?? scenario.ChosenHosting;
        HostingKind now = (scenario with { Hosting = Hosting ?? before }).ChosenHosting;
        if (now != before)
            (plan with { Hosting = now }).Save(folder);
        else if (plan.Hosting is null)
            return scenario;
        return scenario with { Hosting = now, Warnings = [.. scenario.Warnings, HostingChanged] };
    }

    private async Task<ExitCode> PlayAsync(Scenario scenario, RunFolder folder, CancellationToken interrupt)
    {
        if (scenario.MaskSecret is null)
        {
            throw new InputException(
                $"{StoredSecret.PathBeside(folder.Scenario)} is missing, and with it the agents' masks, so the run cannot be " +
                "resumed. Restore the file, or start a new run.");
        }
        WarmUp.ForRun(host is not null && Caller is null ? scenario.Regulator.Design : null);
        using var log = new RunLog(folder.Log);
        Log.Information("Running {Agents} agents with {Links} links", scenario.Game.Agents, scenario.Game.Network.Links);
        foreach (string warning in scenario.Warnings)
            terminal.Warn(warning);
        if (!File.Exists(RunCheckpoint.PathIn(folder)) && ProbeLength.Forecast(scenario.Regulator) is { } forecast)
            terminal.Note(forecast);
        await using LiveServer? page = live ? await OpenPageAsync(scenario, interrupt) : null;
        PrivacyRecord? masks = PrivacyRecord.Write(folder, scenario);

        // Free play goes by the clock, so nothing may compete with it.
        Task<double[]?>? nash = scenario.Timing.Mode == TimingMode.Rounds ? SavedRun.SolveAhead(scenario) : null;
        var options = new RunOptions
        {
            Folder = folder,
            // A caller that never reads standard error would in time be held up by the progress.
            Progress = Caller is null ? terminal : null,
            Caller = Caller,
            Watcher = page,
            Evaluate = new FinalWelfare(scenario, nash).AddTo,
            Explain = summary => Experimenter.Explained(summary, scenario, masks),
        };
        RunOutcome outcome;
        try
        {
            outcome = await (plan.Nodes is { } nodes
                ? LocalCluster.RunAsync(scenario, nodes, options, terminal.Warn, interrupt)
                : host!.RunAsync(scenario, options, interrupt));
        }
        catch (MachineException failure) when (Caller is null)
        {
            throw Failures.Resumable(failure, folder.Root);
        }
        Log.Information("Ended: {Status:l}. {Reason:l}", outcome.Summary.Status.ToString(), outcome.Summary.Reason ?? "");
        page?.Finish(outcome.Summary, VerdictWords.OfRun(outcome.Summary, outcome.Design));
        return RunEnding.Finish(terminal, scenario, folder, outcome, masks, nash);
    }

    private async Task<LiveServer> OpenPageAsync(Scenario scenario, CancellationToken interrupt)
    {
        var page = LiveServer.Start(scenario, interrupt);
        terminal.Note($"Open {page.Url} to watch the run.");
        if (Console.IsErrorRedirected)
            return page;
        terminal.Note($"It starts when the page opens, or in {ViewerPatience.TotalSeconds} seconds.");
        await page.Opened.WaitAsync(ViewerPatience, interrupt).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return page;
    }
}
