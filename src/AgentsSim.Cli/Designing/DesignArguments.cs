using AgentsSim.Common;
using AgentsSim.Core.SelfTuning;
using AgentsSim.Design;
using AgentsSim.Regulator;
using AgentsSim.Tables;

namespace AgentsSim.Cli.Designing;

/// <summary>What <c>design</c> was asked. Values for each agent wait for the log, which names the agents.</summary>
internal sealed record DesignArguments(LogSource Log, AgentValues? Target, string Out, DesignOptions Options)
{
    /// <summary>In place of the target.</summary>
    public GoalArguments? Goal { get; init; }

    public AgentLimits? Budget { get; init; }
    public AgentLimits? Bounds { get; init; }
    public AgentValues? Start { get; init; }
    public NetworkSource? Network { get; init; }
    public string? ExportSdpa { get; init; }
    public bool Force { get; init; }

    public IEnumerable<string> InputFiles =>
        new[] { Target, Start, Budget?.Min, Budget?.Max, Bounds?.Min, Bounds?.Max }.Concat(Goal?.Values ?? [])
            .Select(values => values?.File).Append(Network?.File).OfType<string>().Concat(Log.Files).Select(InputFile.FileOf);

    public void RequireFeasibleSize(int agents)
    {
        // With a network the limits depend on it, and the design applies them.
        if (Network is null)
            Designer.RequireFeasibleSize(agents, Budget is null ? Options : Options with { Budget = new([], []) });
        if (ExportSdpa is null)
            return;
        if (Options.MaxDelay > 0 || Options.Method == DesignMethod.Diagonal)
            throw new InputException(
                "--export-sdpa writes the paper's LMIs, which --max-delay and method diagonal do not solve. Leave one out.");
        if (agents > DesignFiles.MostExportedAgents)
        {
            throw new InputException(
                $"--export-sdpa is limited to {DesignFiles.MostExportedAgents} agents, and this log has {agents}: " +
                $"its LMIs would have over {4L * agents * agents} unknowns. Leave it out.");
        }
    }

    /// <summary>The question, as the folder's brief will hold it.</summary>
    public RegulatorSettings For(IReadOnlyList<string> names, Action<string> warn)
    {
        double[] target = Target?.For(AgentQuantity.Target, names, Log.Options.Table, warn) ?? Targets.NoneFor(names.Count);
        EconomicGoal? goal = Goal?.For(names, Log.Options.Table, warn);
        return new(target, new(), OptionsFor(names, warn)) { EconomicGoal = goal, Caps = goal?.Caps ?? [] };
    }

    private DesignOptions OptionsFor(IReadOnlyList<string> names, Action<string> warn)
    {
        TableOptions tables = Log.Options.Table;
        if (Options is { Objective: DesignObjective.Speed, Decay: not null })
            warn("--objective speed has no effect: --decay fixes the rate.");
        DesignOptions options = Options with
        {
            Budget = Budget?.For(names, tables, warn) is var (min, max) ? new(min, max) : null,
            Bounds = Bounds?.For(names, tables, warn) is var (low, high) ? new(low, high) : null,
            Network = Network?.For(names, warn),
            Start = Start?.For(AgentQuantity.Start, names, tables, warn),
        };
        return options.Bounds is { } bounds && bounds.Min.Concat(bounds.Max).All(double.IsInfinity)
            ? throw new InputException("--bounds needs a finite limit on one side at least. Give one, or leave it out.")
            : options;
    }
}
