using AgentsSim.Analysis;
using AgentsSim.Analysis.Privacy.Masks;
using AgentsSim.Core;
using AgentsSim.Hosting;
using AgentsSim.Regulator;
using AgentsSim.Regulator.Recording;
using AgentsSim.Regulator.Rounds;
using Loaded = AgentsSim.Scenarios.Scenario;

namespace AgentsSim.Simulation;

/// <summary>One run of a recipe, by the steps of <c>agentssim run</c>.</summary>
internal sealed class Run(Recipe recipe) : IRunWatcher
{
    private static readonly (string Folder, string Force) Arguments = ("RunAsync's first argument", "'force: true'");

    private UserResponse? response;
    private UserCodeException? fault;
    private List<RoundRecord>? kept;
    private long lastRound;

    public async Task<RunResult> PlayAsync(string? root, bool force, CancellationToken cancel)
    {
        // Messages and pictures are worded as the tool's. The program's own culture is back once this method returns.
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            Loaded scenario = Load();
            Loaded played = recipe.Policy is null ? scenario : scenario with { Regulator = scenario.Regulator.ForCaller() };
            RunLimits.Check(played);
            if (root is null)
                return await PlayAsync(played, folder: null, cancel);
            OutputFolder.RequireFolder(root, Arguments.Folder);
            var folder = new RunFolder(Path.GetFullPath(root));
            using IDisposable exclusive = Experimenter.Begin(folder, scenario, new(), recipe.Source.Inputs, force, Arguments);
            return await PlayAsync(played, folder, cancel);
        }
        catch (MachineException failure)
        {
            throw new IOException(failure.Message, failure);
        }
    }

    public Task Show(RoundRecord round, double[] observed)
    {
        lastRound = round.Round;
        kept?.Add(round);
        return Task.CompletedTask;
    }

    private Loaded Load()
    {
        if (recipe.Agents is not { } code)
            return recipe.Source.Load(recipe.Overrides);
        try
        {
            return recipe.Source.Load(recipe.Overrides, names => response = new(code, names));
        }
        catch (InputException bad) when (response?.Explained(bad) is { } explained)
        {
            throw explained;
        }
    }

    private async Task<RunResult> PlayAsync(Loaded scenario, RunFolder? folder, CancellationToken cancel)
    {
        IReadOnlyList<string> agents = scenario.Game.Network.Names;
        PrivacyRecord? masks = folder is null ? PrivacyRecord.Of(scenario) : PrivacyRecord.Write(folder, scenario);
        kept = folder is null && scenario.Record != RecordKind.Summary ? [] : null;
        var options = new RunOptions
        {
            Folder = folder,
            Watcher = this,
            Caller = recipe.Policy is { } create ? new UserPolicy(create, agents, scenario.Regulator, scenario.Steer) : null,
            Explain = summary => WithFault(Experimenter.Explained(summary, scenario, masks), agents),
        };
        RunOutcome outcome;
        await using (var host = new SimulationHost())
            outcome = await host.RunAsync(scenario, options, cancel);

        List<string> warnings = [.. outcome.Summary.Warnings];
        if (folder is not null)
            Experimenter.End(folder, scenario, outcome, warnings.Add);
        if (fault is not null)
            throw fault;
        if (outcome.Summary.Status == RunStatus.Interrupted)
            throw new OperationCanceledException(cancel);
        IEnumerable<RoundRecord>? rounds =
            folder is not null && TrajectoryReader.Find(folder) is { } file ? TrajectoryReader.Read(file) : kept;
        return new(outcome with { Summary = outcome.Summary with { Warnings = warnings } }, agents, rounds, folder?.Root);
    }

    private RunSummary WithFault(RunSummary summary, IReadOnlyList<string> agents)
    {
        fault = summary.Status == RunStatus.Diverged ? response?.Fault(agents, lastRound) : null;
        return fault is null ? summary : summary with { Reason = fault.Message };
    }
}
