using AgentsSim.Analysis.Reports;
using AgentsSim.Core;
using AgentsSim.Design;
using AgentsSim.Regulator.Recording;

namespace AgentsSim.Cli;

/// <summary>
/// Loading and compiling a small job takes many times as long as running it, so a spare core does that for the later steps
/// while the first are under way. It has a thread of its own, since Akka waits for the pool's as it starts.
/// </summary>
internal static class WarmUp
{
    // Enough for the blocked kernels to be used.
    private const int UnlimitedAgents = 24;

    // The search for a region takes real time, even at that size.
    private const int LimitedAgents = 2;

    public static void ForDesign(bool withBudget = false) => Start(() => Design(withBudget));

    /// <summary>Without <paramref name="design"/>, this process makes none.</summary>
    public static void ForRun(DesignOptions? design) => Start(() =>
    {
        if (design is not null)
            Design(design.Budget is not null);
        foreach (Type stored in (Type[])[typeof(RunDigest), typeof(RunSummary), typeof(BoundaryRecord)])
            JsonFile.Options.GetTypeInfo(stored);
        RunReport.WarmUp();
        Terminal.Draw(["title"], [["cell"]]);
    });

    private static void Start(Action work) =>
        _ = Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private static void Design(bool withBudget)
    {
        int agents = withBudget ? LimitedAgents : UnlimitedAgents;
        double[][] draws =
        [
            .. Enumerable.Range(0, Designer.RecommendedRounds(agents))
                .Select(round => Enumerable.Range(0, agents).Select(agent => default(RandomKey).Unit(round, agent)).ToArray()),
        ];

        // Agents that simply play their last intervention.
        var log = new ProbeLog(new NumberedNames(agents), [new(draws, draws[1..])]);
        var options = new DesignOptions { Budget = withBudget ? new([-9, -9], [9, 9]) : null };
        _ = Designer.Design(log, draws[0], options).Margins;

        // Under a budget, method auto turns to the SDP for a harder small game than this one.
        if (withBudget)
            Designer.Design(log, draws[0], options with { Method = DesignMethod.Sdp });
    }
}
