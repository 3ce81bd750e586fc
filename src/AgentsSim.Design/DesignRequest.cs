namespace AgentsSim.Design;

/// <summary>The arguments of a design, known to be well formed.</summary>
internal sealed record DesignRequest(
    ProbeLog Log, double[] Target, DesignOptions Options, double[] Start, IProgress<ProgressReport>? Progress,
    CancellationToken Cancel)
{
    public int Agents => Target.Length;

    /// <summary>Which way a positive intervention moves an action.</summary>
    public int Sign => Options.Taxes ? -1 : 1;

    /// <exception cref="InputException">An argument is malformed.</exception>
    public static DesignRequest Of(
        ProbeLog log, double[] target, DesignOptions options, IProgress<ProgressReport>? progress, CancellationToken cancel)
    {
        RequireWellFormed(log);
        RequireWellFormed(options);
        RequireWellFormed(options.Network, log.Names.Count);
        RequireVector(target, log.Names, "The target");
        if (options.Timing?.IsWellFormed(log.Names.Count) == false)
            throw new InputException(
                "The timing bounds need delays of at least 0, an activation in (0, 1] and an inertia in [0, 1).");
        if (options.Fallback?.IsWellFormed(log.Names.Count) == false)
        {
            throw new InputException(
                "The self-tuning law needs one positive step or one for each agent, and a tolerance of at least 0.");
        }
        if (options.Start is not null)
            RequireVector(options.Start, log.Names, "The start");
        if (options.Budget is { } budget)
        {
            RequireLimits(budget.Min, budget.Max, log.Names, "budget");
            options = options with { Budget = new([.. budget.Min], [.. budget.Max]) };
        }
        if (options.Bounds is { } bounds)
        {
            RequireLimits(bounds.Min, bounds.Max, log.Names, "range of actions");
            RequireWithin(bounds, log, target, options.NoiseBound ?? 0);
            options = options with { Bounds = new([.. bounds.Min], [.. bounds.Max]) };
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
        if (!Enum.IsDefined(options.Objective))
            throw new InputException($"There is no objective {options.Objective}. Use region or speed.");
        if (!Enum.IsDefined(options.Method))
            throw new InputException($"There is no design method {options.Method}. Use auto, structured, sdp or diagonal.");
    }

    public static void RequireWellFormed(KnownNetwork? network, int agents)
    {
        if (network?.FaultFor(agents) is { } fault)
            throw new InputException($"The declared network is malformed: {fault}.");
    }

    /// <summary>The request without the log's first episodes.</summary>
    public DesignRequest From(int episode) =>
        episode == 0 ? this : this with { Log = new(Log.Names, [.. Log.Episodes.Skip(episode)]) };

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
        if (double.IsFinite(Spans.Largest(values)))
            return;
        int n = Array.FindIndex(values, value => !double.IsFinite(value));
        throw new InputException($"{Where()}: agent {names[n]} has {values[n]}. Give a finite number.");
    }

    private static void RequireLimits(double[] min, double[] max, IReadOnlyList<string> names, string what)
    {
        if (min.Length != names.Count || max.Length != names.Count)
            throw new InputException($"The {what} needs a lower and an upper limit for each of the {names.Count} agents.");
        for (int n = 0; n < names.Count; n++)
        {
            if (!(min[n] < max[n]))
            {
                throw new InputException(
                    $"The {what} of agent {names[n]} runs from {min[n]} to {max[n]}. " +
                    "Put the lower limit first, below the upper.");
            }
        }
    }

    private static void RequireWithin(ActionBounds bounds, ProbeLog log, double[] target, double noise)
    {
        for (int n = 0; n < target.Length; n++)
        {
            string outside = $"outside its bounds, {Wording.Number(bounds.Min[n], 8)} to {Wording.Number(bounds.Max[n], 8)}";
            if (bounds.Room(n, target[n]) < 0)
            {
                throw new InputException($"The target of agent {log.Names[n]}, {Wording.Number(target[n], 8)}, lies {outside}. " +
                    "No intervention can reach it: move the target.");
            }
            foreach ((int episode, int round) in log.Steps())
            {
                double action = log.Episodes[episode].Actions[round + 1][n];
                if (bounds.Room(n, action) >= -noise)
                    continue;
                string place = log.Origin?.Place(episode, round + 1, n) ?? $"episode {episode}, round {round + 1}";
                throw new InputException($"The action of agent {log.Names[n]} in {place}, {Wording.Number(action, 8)}, lies " +
                    $"{outside}. Correct the bounds or the log; a missing value is an empty cell.");
            }
        }
    }
}
