using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Design;
using AgentsSim.Regulator;
using AgentsSim.Regulator.Prices;
using AgentsSim.Scenarios.Fields;

namespace AgentsSim.Scenarios.Sections;

/// <summary>What caps need of the policy, the targets and the budgets of a scenario, at the start and in its events.</summary>
internal static class CapRules
{
    // A target that was worked out to lie on a cap misses it by rounding.
    private const double Rounding = 1e-12;

    public static void Require(RegulatorSettings told, IReadOnlyList<string> names, Section regulator, Field? events)
    {
        if (told.Caps.Count == 0)
            return;
        bool byPrices = told.SteersByPrices;
        if (byPrices && told.Probes)
        {
            throw regulator["policy"]!.Error($"is {Wording.Key(told.Policy)}, which needs a target. Caps alone are steered by " +
                "prices: leave the policy out, or give regulator.target.");
        }
        foreach (Goal goal in told.Goals.Prepend(told.FirstGoal))
        {
            string? fault = byPrices ? CapFaults.ForPrices(goal, names) : FaultOfTarget(goal);
            if (fault is null)
                continue;
            throw goal.Round < 0
                ? new InputException($"{regulator["caps"]!.Origin}: {fault}")
                : new InputException($"{events!.Origin}: after the event in round {goal.Round}, {fault}");
        }
    }

    // An agent without a target makes the total NaN, which breaks no limit. Only the run can tell then.
    private static string? FaultOfTarget(Goal goal)
    {
        double[] target = goal.Target;
        foreach (Cap cap in goal.Caps)
        {
            double[] terms = [.. cap.Weights.Zip(target, (weight, action) => weight == 0 ? 0 : weight * action)];
            double total = terms.Sum();
            double room = Rounding * terms.Sum(Math.Abs);
            if (total > cap.Max + room || total < cap.Min - room)
            {
                return $"the target gives {Wording.Quote(cap.Name)} the total {Wording.Number(total, 8)}, but its cap is " +
                    $"{CapWords.Limits(cap)}. A run with a target steers to it, and only watches its caps. Move the target, " +
                    "or remove it to steer by prices.";
            }
        }
        return null;
    }
}
