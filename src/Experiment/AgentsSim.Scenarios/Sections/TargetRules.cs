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
        if (!told.SteersByPrices)
        {
            InputException Error(string fault) => regulator["target"] is { } given
                ? given.Error($"is null {fault}")
                : new($"{regulator.Self.Origin}: the target in game.agents is empty {fault}");
            if (!Array.Exists(told.Target, Targets.IsSet) && told.Goals is [])
                throw Error("for every agent, so there is nothing to steer to. Give at least one agent a target.");
            if (WhyNot(told.Target, told, names) is { } reason)
                throw Error(reason);
        }
        Goal before = told.FirstGoal;
        foreach (Goal goal in told.Goals)
        {
            if (!goal.HasTargetOf(before) && WhyNot(goal.Target, told, names) is { } reason)
                throw new InputException($"{events!.Origin}: the target of the event in round {goal.Round} is null {reason}");
            before = goal;
        }
    }

    private static string? WhyNot(double[] target, RegulatorSettings told, IReadOnlyList<string> names)
    {
        int unset = told.AllowsUnsetTargets ? -1 : Array.FindIndex(target, each => !Targets.IsSet(each));
        return unset < 0
            ? null
            : $"for agent {names[unset]}, but the policy {Wording.Key(told.Policy)} needs a target for every agent. " +
                "Give it one, or set regulator.policy to self_tuning, which leaves such an agent alone.";
    }
}
