using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Core.SelfTuning;
using AgentsSim.Regulator;
using AgentsSim.Scenarios.Fields;

namespace AgentsSim.Scenarios.Sections;

/// <summary>What a policy needs of the targets that a scenario gives, at the start and in its events.</summary>
internal static class TargetRules
{
    public static void Require(RegulatorSettings told, IReadOnlyList<string> names, Section regulator, Field? events)
    {
        if (told.EconomicGoal is not null)
        {
            GoalSection.Require(told, regulator, events);
            return;
        }
        CapRules.Require(told, names, regulator, events);
        if (regulator["target"] is { } first && !told.SteersByPrices)
        {
            if (!Array.Exists(told.Target, Targets.IsSet) && told.Goals is [])
                throw first.Error("is null for every agent, so there is nothing to steer to. Give at least one agent a target.");
            if (WhyNot(told.Target, told, names) is { } reason)
                throw first.Error(reason);
        }
        Goal before = told.FirstGoal;
        foreach (Goal goal in told.Goals)
        {
            if (!goal.HasTargetOf(before) && WhyNot(goal.Target, told, names) is { } reason)
                throw new InputException($"{events!.Origin}: the target of the event in round {goal.Round} {reason}");
            before = goal;
        }
    }

    private static string? WhyNot(double[] target, RegulatorSettings told, IReadOnlyList<string> names)
    {
        int unset = told.AllowsUnsetTargets ? -1 : Array.FindIndex(target, each => !Targets.IsSet(each));
        return unset < 0
            ? null
            : $"is null for agent {names[unset]}, but the policy {Wording.Key(told.Policy)} needs a target for every agent. " +
                "Give it one, or set regulator.policy to self_tuning, which leaves such an agent alone.";
    }
}
