using AgentsSim.Core;
using AgentsSim.Design;
using AgentsSim.Protocol.Settings;

namespace AgentsSim.Scenarios.Sections;

/// <summary>
/// Finds timing under which a total gives away what its weights do not: its change from one round to the next counts only the
/// agents whose moves have just come in. Pure.
/// </summary>
internal static class SingleMoves
{
    private const double LeastShareWarnedOf = 0.01;

    /// <summary>Null if there is nothing to warn of.</summary>
    public static string? WarningOf(IReadOnlyList<Cap> caps, Timing timing)
    {
        if (caps.Count > 0 && timing.ActivationOrder != ActivationOrder.Chance)
        {
            return "the agents revise one at a time, so each change in a total of regulator.caps shows the regulator " +
                "a single agent's move. Let several agents revise in each round, or remove the caps.";
        }
        foreach (Cap cap in caps)
        {
            int[] counted = [.. Enumerable.Range(0, cap.Weights.Length).Where(agent => cap.Weights[agent] != 0)];
            string total = $"the total of the cap {Wording.Quote(cap.Name)}";
            double alone = ShareAlone(ChancesToRevise(counted, timing));
            if (alone >= LeastShareWarnedOf)
            {
                string faster = timing.Mode == TimingMode.Free ? "Slow the regulator's clock" : "Raise timing.activation";
                return $"few agents revise in a round, so about {100 * alone:F0}% of the changes in {total} show the regulator " +
                    $"a single agent's move. {faster}, or count more agents in the cap.";
            }
            if (ShareAlone(ChancesToBeFirst(counted, timing)) >= LeastShareWarnedOf)
            {
                return $"the agents' delays differ, so the first change in {total} after a new price can show the regulator " +
                    "a single agent's move. Give several of its agents the shortest observation and intervention delays.";
            }
        }
        return null;
    }

    /// <summary>The chance that just one of some independent things happens, given that any does.</summary>
    private static double ShareAlone(IEnumerable<double> chances)
    {
        double none = 1;
        double one = 0;
        double several = 0;
        foreach (double chance in chances)
        {
            several += one * chance;
            one = (one * (1 - chance)) + (none * chance);
            none *= 1 - chance;
            if (several > 1 - LeastShareWarnedOf)
                return 0;
        }
        return one / (one + several);
    }

    private static IEnumerable<double> ChancesToRevise(int[] agents, Timing timing)
    {
        PerAgent activation = timing.Activation;

        // In free mode a round is a tick of the regulator's clock.
        double ChanceOfTurn(int agent) =>
            timing.Mode == TimingMode.Free ? Math.Min(1, timing.Clocks.RegulatorPeriod / timing.Clocks.AgentPeriod[agent]) : 1;
        return agents.Select(agent => activation[agent] * ChanceOfTurn(agent));
    }

    /// <summary>For each agent, the chance that its answer to a price comes in as early as any can.</summary>
    private static IEnumerable<double> ChancesToBeFirst(int[] agents, Timing timing)
    {
        Delay[] delays = [timing.InterventionDelay, timing.ObservationDelay];
        if (agents is [] || delays.All(delay => delay.Min == delay.Max))
            return [];
        int ListedLag(int agent) => delays.Sum(delay => delay.Listed?[agent] ?? 0);
        int least = agents.Min(ListedLag);
        double drawsLeast = 1;
        foreach (Delay drawn in delays.Where(delay => delay.Listed is null))
            drawsLeast /= drawn.Max - drawn.Min + 1;
        return agents.Select(agent => ListedLag(agent) == least ? drawsLeast : 0);
    }
}
