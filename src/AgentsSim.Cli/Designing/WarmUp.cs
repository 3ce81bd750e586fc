using AgentsSim.Common;
using AgentsSim.Design;

namespace AgentsSim.Cli.Designing;

/// <summary>
/// Compiling a small design takes fifty times as long as running it, so a spare core does that while the log is read.
/// </summary>
internal static class WarmUp
{
    // Enough for the blocked kernels to be used.
    private const int Agents = 24;

    public static void Start() => _ = Task.Run(() =>
    {
        double[][] draws =
        [
            .. Enumerable.Range(0, Designer.RecommendedRounds(Agents))
                .Select(round => Vectors.Of(Agents, agent => default(RandomKey).Unit(round, agent))),
        ];

        // Agents that simply play their last intervention.
        Designer.Design(new(new NumberedNames(Agents), [new(draws, draws[1..])]), draws[0]);
    });
}
