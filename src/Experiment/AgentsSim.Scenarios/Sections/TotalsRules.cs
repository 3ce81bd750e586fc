using AgentsSim.Core;
using AgentsSim.Core.Prices;
using AgentsSim.Regulator;
using AgentsSim.Scenarios.Fields;

namespace AgentsSim.Scenarios.Sections;

/// <summary>What <c>regulator.sees: totals</c> needs of the regulator's other keys.</summary>
internal static class TotalsRules
{
    public static void Require(RegulatorSettings told, IReadOnlyList<string> names, Section regulator)
    {
        if (told.Sees != Visibility.Totals)
            return;
        if (told.EconomicGoal is not null)
        {
            throw regulator["goal"]!.Error(
                "has the regulator choose a target from a log of every agent's actions, which it does not get under " +
                "regulator.sees: totals. Give a target or caps in its place, or set regulator.sees to actions.");
        }
        if (told.Policy != PolicyKind.SelfTuning)
        {
            throw regulator["policy"]!.Error(
                $"is {Wording.Key(told.Policy)}, but a regulator that sees only totals has the policy self_tuning. " +
                "Leave the policy out, or set regulator.sees to actions.");
        }

        // The nodes would refuse too, but only once they had been started.
        if (Exposure.Of([.. told.Caps.Select(cap => cap.Weights)]) is { } exposure)
            throw regulator["caps"]!.Error($"are refused under regulator.sees: totals. {exposure.Describe(agent => names[agent])}");
    }
}
