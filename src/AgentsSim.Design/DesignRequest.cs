namespace AgentsSim.Design;

/// <summary>The arguments of a design, known to be well formed.</summary>
internal sealed record DesignRequest(
    ProbeLog Log, double[] Target, DesignOptions Options, double[] Start, IProgress<ProgressReport>? Progress,
    CancellationToken Cancel)
{
    public int Agents => Target.Length;

    /// <exception cref="InputException">An argument is malformed.</exception>
    public static DesignRequest Of(
        ProbeLog log, double[] target, DesignOptions options, IProgress<ProgressReport>? progress, CancellationToken cancel)
    {
        RequireWellFormed(log);
        RequireWellFormed(options);
        RequireVector(target, log.Names, "The target");
        if (options.Start is not null)
            RequireVector(options.Start, log.Names, "The start");
        if (options.Budget is { } budget)
        {
            RequireBudget(budget, log.Names);
            options = options with { Budget = new([.. budget.Min], [.. budget.Max]) };
        }
        double[] start = options.Start ?? log.Episodes.SelectMany(episode => episode.Actions).FirstOrDefault() ?? target;
        return new(log, [.. target], options, [.. start], progress, cancel);
    }

    public static void RequireWellFormed(DesignOptions options)
    {
        if (options.Decay is { } decay and not (> 0 and <= 1))
            throw new InputException($"The decay is {decay}, but must be above 0 and at most 1. Try 0.9, or leave it out.");
        if (options.NoiseBound is { } bound and not (>= 0 and < double.PositiveInfinity))
            throw new InputException($"The noise bound is {bound}, but must be a finite number of at least 0.");
        if (options.MaxDelay < 0)
            throw new InputException($"The largest delay is {options.MaxDelay}, but must be at least 0.");
        if (!Enum.IsDefined(options.Method))
            throw new InputException($"There is no design method {options.Method}. Use auto, structured, sdp or diagonal.");
    }

    /// <summary>Says what comes next, and is a point at which the design can be cancelled.</summary>
    public void Report(string phase, long done = 0, long total = 0)
    {
        Cancel.ThrowIfCancellationRequested();
        Progress?.Report(new(phase, done, total));
    }

    private static void RequireWellFormed(ProbeLog log)
    {
        if (log.Names.Count == 0)
            throw new InputException("The log has no agents. Give it a name for each.");
        foreach ((int index, Episode episode) in log.Episodes.Index())
        {
            (int actions, int interventions) = (episode.Actions.Count, episode.Interventions.Count);
            if (actions != interventions + 1 && actions != interventions)
            {
                throw new InputException(
                    $"Episode {index} has {actions} rounds of actions and {interventions} of interventions. " +
                    "Give it an intervention after each round of actions but the last.");
            }
            for (int k = 0; k < actions; k++)
                RequireVector(episode.Actions[k], log.Names, "The actions", index, k);
            for (int k = 0; k < interventions; k++)
                RequireVector(episode.Interventions[k], log.Names, "The interventions", index, k);
        }
    }

    private static void RequireVector(double[] values, IReadOnlyList<string> names, string what, int episode = -1, int round = 0)
    {
        string Where() => episode < 0 ? what : $"{what} of episode {episode}, round {round}";
        if (values.Length != names.Count)
        {
            throw new InputException(
                $"{Where()}: {Wording.Count(values.Length, "number")} for {Wording.Count(names.Count, "agent")}. " +
                "Give one for each agent.");
        }
        for (int n = 0; n < values.Length; n++)
        {
            if (!double.IsFinite(values[n]))
                throw new InputException($"{Where()}: agent {names[n]} has {values[n]}. Give a finite number.");
        }
    }

    private static void RequireBudget(Budget budget, IReadOnlyList<string> names)
    {
        if (budget.Min.Length != names.Count || budget.Max.Length != names.Count)
            throw new InputException($"The budget needs a lower and an upper limit for each of the {names.Count} agents.");
        for (int n = 0; n < names.Count; n++)
        {
            if (!(budget.Min[n] < budget.Max[n]))
            {
                throw new InputException(
                    $"The budget of agent {names[n]} runs from {budget.Min[n]} to {budget.Max[n]}. " +
                    "Put the lower limit first, below the upper.");
            }
        }
    }
}
