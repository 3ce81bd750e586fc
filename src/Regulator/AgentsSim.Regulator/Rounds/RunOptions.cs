namespace AgentsSim.Regulator.Rounds;

/// <summary>Where a run goes and who follows it. Only a caller changes its trajectory.</summary>
public sealed record RunOptions
{
    public const string CheckpointVariable = "AGENTSSIM_CHECKPOINT_SECONDS";

    /// <summary>Without a folder nothing is written. A folder that holds a checkpoint is carried on from there.</summary>
    public RunFolder? Folder { get; init; }

    public IProgress<ProgressReport>? Progress { get; init; }

    public IRunWatcher? Watcher { get; init; }

    /// <summary>
    /// For a regulator that sees only totals, and so has nothing to show a watcher. It is given a round, and holds up the run
    /// until the experimenter's watcher has let that round pass.
    /// </summary>
    public Func<long, Task>? Pace { get; init; }

    /// <summary>The regulator of a run whose policy is <see cref="PolicyKind.Caller"/>.</summary>
    public ICaller? Caller { get; init; }

    /// <summary>Adds to the summary what only the experimenter can say, before it is written.</summary>
    public Func<RunSummary, RunSummary> Explain { get; init; } = summary => summary;

    /// <summary>The same for what the last actions are worth. The host of the true game has a default.</summary>
    public Func<RunSummary, double[], RunSummary>? Evaluate { get; init; }

    /// <summary>
    /// No experimenter will give the verdict, so the nodes are asked for <see cref="RunOutcome.KnownFeatures"/>.
    /// </summary>
    public bool AsksNodes { get; init; }

    public TimeSpan CheckpointInterval { get; init; } = TimeSpan.FromSeconds(
        double.TryParse(Environment.GetEnvironmentVariable(CheckpointVariable), CultureInfo.InvariantCulture, out double seconds)
        && seconds is >= 0 and <= 1e9 ? seconds : 3);

    /// <summary>How long the nodes may take to answer. In one process nothing gets lost, so there is no limit.</summary>
    public TimeSpan RoundDeadline { get; init; } = Timeout.InfiniteTimeSpan;
}

/// <summary>How a run ended, with the last actions and the last interventions of steering (none if it never began).</summary>
public sealed record RunOutcome(
    RunSummary Summary, IReadOnlyList<ControllerDesign> Designs, double[] Actions, double[] Interventions)
{
    /// <summary>The folder's digest, if it is at hand.</summary>
    public RunDigest? Digest { get; init; }

    /// <summary>What a certificate must name, by the brief and the nodes' word. Null unless the nodes were asked.</summary>
    public IReadOnlyList<PlayFeature>? KnownFeatures { get; init; }

    /// <summary>The design that steering began with.</summary>
    public ControllerDesign? Design => Designs is [var first, ..] ? first : null;

    /// <summary>Gives the verdict and writes the summary. That comes last: a folder that has one is whole.</summary>
    public RunOutcome Concluded(Facts facts, RunOptions options)
    {
        RunSummary judged = JudgedSummary.Of(Summary, Designs, facts);
        RunSummary summary = options.Explain(options.Evaluate?.Invoke(judged, Actions) ?? judged);
        if (options.Folder is { } folder)
            JsonFile.Write(folder.Summary, summary);
        return this with { Summary = summary };
    }
}
