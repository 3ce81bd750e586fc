using System.Text.Json;
using AgentsSim.Core;
using AgentsSim.Regulator;
using AgentsSim.Regulator.Recording;

namespace AgentsSim.Scenarios.Tests.Loading;

public class CapLoadingTests
{
    private const string NoTarget = "regulator.target=null";
    private const string OneCap = "regulator.caps=[{name: all, max: 6}]";

    [Fact]
    public void Caps_without_a_target_are_steered_by_prices()
    {
        RegulatorSettings told = Load.With(NoTarget, OneCap).Regulator;

        Assert.True(told is { SteersByPrices: true, Policy: PolicyKind.SelfTuning });
        Assert.True(told.Caps is [{ Name: "all", Weights: [1, 1, 1], Min: double.NegativeInfinity, Max: 6 }]);
    }

    [Fact]
    public void A_target_that_meets_the_caps_is_steered_to_as_usual() =>
        Assert.True(Load.With(OneCap).Regulator is { SteersByPrices: false, Policy: PolicyKind.Designed, Caps.Count: 1 });

    [Theory]
    [InlineData("2", 2, 2)]
    [InlineData("[1, 0, -3]", 1, -3)]
    [InlineData("{by_name: {3: 7, 1: 5, 2: 6}}", 5, 7)]
    [InlineData("{choice: [4]}", 4, 4)]
    public void Weights_take_the_forms_of_any_per_agent_value(string weights, double first, double last)
    {
        double[] read = Load.With(NoTarget, OneCap, $"regulator.caps.0.weights={weights}").Regulator.Caps[0].Weights;

        Assert.Equal([first, last], [read[0], read[2]]);
    }

    [Fact]
    public void Drawn_weights_follow_a_caps_name_and_not_its_place()
    {
        const string A = "{name: a, weights: {uniform: [1, 2]}, max: 5}";
        const string B = "{name: b, weights: {uniform: [1, 2]}, max: 5}";

        RegulatorSettings one = Load.With(NoTarget, $"regulator.caps=[{A}, {B}]").Regulator;
        RegulatorSettings other = Load.With(NoTarget, $"regulator.caps=[{B}, {A}]").Regulator;

        Assert.Equal(one.Caps[0].Weights, other.Caps[1].Weights);
        Assert.NotEqual(one.Caps[0].Weights, one.Caps[1].Weights);
    }

    [Fact]
    public void The_resolved_scenario_and_the_brief_keep_caps_and_the_events_that_move_them()
    {
        using var folder = new TempFolder();
        Scenario scenario = Load.With(
            NoTarget,
            "regulator.caps=[{name: '=a,b', weights: {uniform: [1, 2]}, max: 6}, {name: supply, min: 2}]",
            "regulator.step=[1, 3]",
            "events=[{round: 5, caps: [{name: supply, max: 9}]}, {round: 7, budget: 4}, {round: 8, budget: 4}, " +
            "{round: 9, caps: [{name: supply, min: none}]}]");

        ResolvedScenario.Write(folder["resolved.json"], scenario);
        string stored = JsonSerializer.Serialize(StoredBrief.Of(new(null, scenario.Regulator)), JsonFile.Options);
        RegulatorSettings briefed = JsonSerializer.Deserialize<StoredBrief>(stored, JsonFile.Options).Restore().Settings;

        Assert.True(scenario.Regulator.GoalAt(8).Caps is [{ Max: 6 }, { Min: 2, Max: 9 }]);
        Assert.True(scenario.Regulator.GoalAt(9).Caps is [{ Max: 6 }, { Min: double.NegativeInfinity, Max: 9 }]);
        Assert.Equal(Load.Contents(scenario), Load.Contents(ResolvedScenario.Read(folder["resolved.json"])));
        Assert.Equal(Load.Contents(scenario), Load.Contents(scenario with { Regulator = briefed }));
    }

    [Theory]
    [InlineData("regulator.caps={name: a, max: 1}", "must be a list, such as")]
    [InlineData("regulator.caps=[{max: 1}]", "name is missing")]
    [InlineData("regulator.caps=[{name: a}]", "has no limit")]
    [InlineData("regulator.caps=[{name: a, max: 1}, {name: a, min: 0}]", "'a' a second time")]
    [InlineData("regulator.caps.0.min=7", "min must be at most its max")]
    [InlineData("regulator.caps.0.max=[1, 2, 3]", "must be one number")]
    [InlineData("regulator.caps.0.max=NaN", "must be a number")]
    [InlineData("regulator.caps.0.weights=0", "counts nobody")]
    [InlineData("regulator.caps.0.weights=[1, 2]", "has 2 values, but there are 3 agents")]
    [InlineData("regulator.caps.0.weight=2", "Did you mean 'weights'")]
    [InlineData("regulator.step=[1, 2, 3]", "one for each cap")]
    [InlineData("regulator.policy=designed", "needs a target")]
    [InlineData("regulator.budget=[1, 5]", "Give a budget that holds 0")]
    [InlineData("regulator.target=3", "the total 9, but its cap is at most 6")]
    [InlineData("events=[{round: 3, target: 1}]", "steered by prices")]
    [InlineData("events=[{round: 3, caps: [{name: other, max: 1}]}]", "The caps are 'all'")]
    [InlineData("events=[{round: 3, caps: [{name: all, weights: 2}]}]", "weights is an unknown key")]
    [InlineData("events=[{round: 3, caps: [{name: all, min: 8}]}]", "min 8 and max 6")]
    public void A_bad_cap_is_named(string set, string words) => Load.Says(Load.Error(Load.Small, NoTarget, OneCap, set), words);
}
