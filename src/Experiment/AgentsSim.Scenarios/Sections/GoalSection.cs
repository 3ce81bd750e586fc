using AgentsSim.Core;
using AgentsSim.Design;
using AgentsSim.Games;
using AgentsSim.Regulator;
using AgentsSim.Scenarios.Fields;

namespace AgentsSim.Scenarios.Sections;

/// <summary><c>regulator.goal</c>, and what it needs of the rest of a scenario.</summary>
internal static class GoalSection
{
    private const string Example = "{maximize: welfare, spend: 100}";

    private static readonly Bounds Money = new(-1e100, 1e100);
    private static readonly Bounds Efforts = new(0, 1e100, AboveMin: true);

    /// <summary>Null if the regulator has a target. Of the two keys, one from <c>--set</c> replaces the file's.</summary>
    public static EconomicGoal? Read(Section regulator, Game game)
    {
        if (regulator.OneOf("target", "goal") != "goal")
            return null;
        Field given = regulator["goal"]!;
        if (!given.IsMapping)
            throw given.MustBe($"a mapping, such as {Example}");
        Section keys = given.Section();
        string direction = keys.OneOf("maximize", "minimize") ?? throw keys.Missing("maximize", $"Write the goal as {Example}.");
        Field named = keys[direction]!;
        var goal = new EconomicGoal(named.Choice<Aim>())
        {
            Minimize = direction == "minimize",
            Spend = keys["spend"]?.Number(Money),
            Effort = keys["effort"]?.Number(Efforts),
        };
        if (goal is { Minimize: true, Aim: not Aim.Total })
            throw named.MustBe("total", " Welfare and payoffs can only be maximized.");
        if (goal.Aim != Aim.Total && !game.HasPayoffs)
        {
            throw named.Error(
                $"is {Wording.Key(goal.Aim)}, but a response of your own says what agents do, not what they gain. " +
                "Aim at the total, or give regulator.target.");
        }
        return goal;
    }

    public static void Require(RegulatorSettings told, Section regulator, Field? events)
    {
        if (!told.Probes)
        {
            throw (regulator["policy"] ?? regulator["goal"]!).Error(
                $"gives the policy {Wording.Key(told.Policy)}, which fits no game and so cannot choose a target for a goal. " +
                "Use the policy designed or constant, or give regulator.target.");
        }
        for (int index = 0; index < events?.Count(); index++)
        {
            if (new Section(events.Item(index), ScenarioKeys.Event)["target"] is { } target)
                throw target.Error("cannot be given: under regulator.goal the regulator chooses. Change the budget or a cap.");
        }
    }
}
