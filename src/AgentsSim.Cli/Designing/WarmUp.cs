using AgentsSim.Core;
using AgentsSim.Design;

namespace AgentsSim.Cli.Designing;

/// <summary>
/// Compiling a small design takes fifty times as long as running it, so a spare core does that while the log is
/// read or played.
/// </summary>
internal static class WarmUp
{
    // Enough for the blocked kernels to be used.
    private const int UnlimitedAgents = 24;

    // The search for a region takes real time, even at that size.
    private const int LimitedAgents = 2;

    public static void Start(bool withBudget = false) => _ = Task.Run(() =>
    {
        int agents = withBudget ? LimitedAgents : UnlimitedAgents;
        double[][] draws =
        [
            .. Enumerable.Range(0, Designer.RecommendedRounds(agents))
                .Select(round => Enumerable.Range(0, agents).Select(agent => default(RandomKey).Unit(round, agent)).ToArray()),
        ];

        // Agents that simply play their last intervention.
        var options = new DesignOptions { Budget = withBudget ? new([-9, -9], [9, 9]) : null };
        _ = Designer.Design(new(new NumberedNames(agents), [new(draws, draws[1..])]), draws[0], options).Margins;
    });
}
