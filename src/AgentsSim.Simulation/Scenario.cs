using System.Runtime.CompilerServices;
using AgentsSim.Scenarios;

namespace AgentsSim.Simulation;

/// <summary>
/// A scenario, as <c>agentssim run</c> takes it, with any code of your own. It never changes, and may be run any number of
/// times, also at once. Its keys are checked when it is run.
/// </summary>
public sealed class Scenario
{
    private readonly Recipe recipe;

    private Scenario(Recipe recipe) => this.recipe = recipe;

    /// <summary>Reads a YAML or JSON file. The paths in it count from its folder.</summary>
    /// <exception cref="InputException">There is no such file, or it is no text.</exception>
    public static Scenario FromFile(string path) => new(new(ScenarioSource.FromFile(Given(path))));

    /// <summary>Takes YAML or JSON. The paths in it count from the current folder.</summary>
    public static Scenario FromText(string text) => new(new(new(Given(text), "the scenario", folder: "")));

    /// <summary>An example that <c>agentssim init</c> writes, such as the case study, <c>cournot-budget</c>.</summary>
    /// <exception cref="InputException">There is no such example. The message lists them.</exception>
    public static Scenario Example(string name) => new(new(ScenarioSource.Example(Given(name))));

    /// <summary>The same with keys changed, each as for <c>--set</c>: <c>"timing.loss=0.2"</c>.</summary>
    public Scenario With(params string[] overrides) =>
        new(recipe with { Overrides = [.. recipe.Overrides, .. Given(overrides).Select(each => Given(each))] });

    /// <summary>The same with agents of your own, in place of <c>game.response</c>. Such a run is never certified.</summary>
    /// <param name="response">
    /// Gives an agent's next action, to which inertia, noise and bounds then apply. It is called for many agents at once, on any
    /// thread. Where the scenario asks for the Nash point or has masks, it is also tried outside play.
    /// </param>
    public Scenario WithResponse(Func<Turn, double> response) =>
        new(recipe with { Agents = AgentCode.OfResponse(Given(response)) });

    /// <summary>
    /// The same with agents that may remember, in place of <c>game.response</c> or of an earlier <see cref="WithResponse"/>. Such
    /// a run is never certified or guaranteed, and cannot be resumed.
    /// </summary>
    /// <param name="create">
    /// Makes a learner for the agent of this index, anew in each episode. It is called for many agents at once, on any thread. A
    /// learner is called once in each round in which its agent revises, and gives the next action, to which inertia, noise and
    /// bounds then apply. Where the scenario asks for the Nash point or has masks, others are made and tried outside play.
    /// </param>
    public Scenario WithLearners(Func<int, Func<Turn, double>> create) =>
        new(recipe with { Agents = AgentCode.OfLearners(Given(create)) });

    /// <summary>The same with a regulator of your own, in place of <c>regulator.policy</c>. It is never certified.</summary>
    /// <param name="create">
    /// Makes the policy of one run. That is asked about one round at a time, and gives an intervention for each agent, which is
    /// then cut to the budget. The run has no probe, and ends as one of ours would.
    /// </param>
    public Scenario WithPolicy(Func<Brief, Func<Observation, double[]>> create) => new(recipe with { Policy = Given(create) });

    /// <summary>Plays the scenario in this process. However it ends, its actors have stopped by then.</summary>
    /// <param name="folder">Where to write the run folder, as for <c>--out</c>. Without one, nothing is written.</param>
    /// <param name="force">Whether to replace results that the folder holds, as for <c>--force</c>.</param>
    /// <param name="cancel">Ends the run between two rounds, as Ctrl+C does.</param>
    /// <returns>The result, also of a run that did not converge or found no design.</returns>
    /// <exception cref="InputException">The scenario or the folder cannot be used.</exception>
    /// <exception cref="UserCodeException">Your code threw, or gave something other than numbers.</exception>
    /// <exception cref="IOException">The folder could not be written.</exception>
    /// <exception cref="OperationCanceledException">The run was cancelled.</exception>
    public Task<RunResult> RunAsync(string? folder = null, bool force = false, CancellationToken cancel = default) =>
        Task.Run(() => new Run(recipe).PlayAsync(folder, force, cancel), cancel);

    private static T Given<T>(T value, [CallerArgumentExpression(nameof(value))] string? name = null) where T : class =>
        value ?? throw new ArgumentNullException(name);
}

internal sealed record Recipe(ScenarioSource Source)
{
    public string[] Overrides { get; init; } = [];
    public AgentCode? Agents { get; init; }
    public Func<Brief, Func<Observation, double[]>>? Policy { get; init; }
}
