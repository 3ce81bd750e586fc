using AgentsSim.Core;
using AgentsSim.Core.Prices;
using AgentsSim.Protocol.Settings;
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
        {
            string cause = exposure.Describe(agent => names[agent]);
            throw regulator["caps"]!.Error($"are refused under regulator.sees: totals. {cause}");
        }
    }

    public static IEnumerable<string> WarningsOf(RegulatorSettings told, Timing timing) =>
        told.Sees == Visibility.Totals && SingleMoves.WarningOf(told.Caps, timing) is { } warning ? [warning] : [];

    /// <summary>Caps that single out nobody by themselves may do so beside the targets, which the regulator knows.</summary>
    public static IEnumerable<string> WarningsOf(RegulatorSettings told, IReadOnlyList<string> names)
    {
        if (told.Sees != Visibility.Totals || told.Caps.Count == 0 || told.SteersByPrices)
            yield break;
        int[] exposed = told.Goals.Prepend(told.FirstGoal)
            .Select(goal => Exposure.BesideTargets(told.Caps.Select(cap => cap.Weights), goal.Target))
            .FirstOrDefault(agents => agents.Length > 0, []);
        if (exposed.Length > 0)
        {
            yield return "once the agents with a target are on it, the totals of regulator.caps show the regulator what " +
                $"{Wording.List(exposed.Select(agent => names[agent]))} did. Leave at least three agents in each cap without " +
                "a target, or remove the caps.";
        }
    }
}
