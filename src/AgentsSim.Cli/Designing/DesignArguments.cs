using AgentsSim.Common;
using AgentsSim.Design;
using AgentsSim.Tables;

namespace AgentsSim.Cli.Designing;

/// <summary>What <c>design</c> was asked. Values for each agent wait for the log, which names the agents.</summary>
internal sealed record DesignArguments(LogSource Log, AgentValues Target, string Out, DesignOptions Options)
{
    public AgentValues? BudgetMin { get; init; }
    public AgentValues? BudgetMax { get; init; }
    public AgentValues? Start { get; init; }
    public string? ExportSdpa { get; init; }
    public bool Force { get; init; }

    public IEnumerable<string> InputFiles =>
        Log.Files.Concat([Target.File, Start?.File, BudgetMin?.File, BudgetMax?.File]).OfType<string>().Select(InputFile.FileOf);

    private bool HasBudget => (BudgetMin ?? BudgetMax) is not null;

    public void RequireFeasibleSize(int agents)
    {
        Designer.RequireFeasibleSize(agents, HasBudget ? Options with { Budget = new([], []) } : Options);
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

    public double[] TargetFor(IReadOnlyList<string> names, Action<string> warn) =>
        Target.For(AgentQuantity.Target, names, Log.Options.Table, warn);

    /// <summary>A side of the budget that was not given has no limit.</summary>
    public DesignOptions OptionsFor(IReadOnlyList<string> names, Action<string> warn)
    {
        TableOptions tables = Log.Options.Table;
        double[] Limits(AgentValues? given, AgentQuantity side, double none) =>
            given?.For(side, names, tables, warn) ?? [.. Enumerable.Repeat(none, names.Count)];
        return Options with
        {
            Budget = HasBudget
                ? new(
                    Limits(BudgetMin, AgentQuantity.BudgetMin, double.NegativeInfinity),
                    Limits(BudgetMax, AgentQuantity.BudgetMax, double.PositiveInfinity))
                : null,
            Start = Start?.For(AgentQuantity.Start, names, tables, warn),
        };
    }
}
