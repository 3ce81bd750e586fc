using AgentsSim.Regulator;
using AgentsSim.Regulator.Recording;
using AgentsSim.Scenarios;

namespace AgentsSim.Hosting.Tests;

public class BaselineTests(HostFixture fixture) : IClassFixture<HostFixture>
{
    private static readonly Scenario Market = Samples.Game(4, radius: 0.5).WithBudget(-2, 4) with { Steer = new(60) };

    [Theory]
    [InlineData(PolicyKind.None, 0)]
    [InlineData(PolicyKind.Integral, 0.2)]
    public async Task Without_a_probe_the_errors_are_summed_within_the_budget(PolicyKind policy, double gain)
    {
        Played played = await fixture.PlayAsync(Under(policy));

        double[] u = new double[4];
        foreach (RoundRecord round in played.Rounds.SkipLast(1))
        {
            u = [.. u.Select((last, n) => Math.Clamp(last + (gain * (Market.Regulator.Target[n] - round.Actions[n])), -2, 4))];
            Assert.Equal(u, round.Interventions);
        }
        Assert.Equal((0, 60, false), (played.Summary.ProbeRounds, played.Summary.SteerRounds, played.Summary.Certified));
        Assert.Contains("baseline", played.Summary.WhyNotCertified, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_constant_policy_holds_as_much_of_u_star_as_the_budget_allows()
    {
        Played played = await fixture.PlayAsync(Under(PolicyKind.Constant).WithBudget(-1, 1));

        double[] needed = Market.Game.InterventionsHolding(Market.Regulator.Target);
        Assert.Contains(needed, u => Math.Abs(u) > 1);
        Assert.Equal(60, played.Summary.SteerRounds);
        foreach (RoundRecord round in played.Rounds.Where(round => round.Phase == Phase.Steer).SkipLast(1))
            Assert.All(round.Interventions, (u, n) => Assert.Equal(Math.Clamp(needed[n], -1, 1), u, 1e-9));
    }

    [Theory]
    [InlineData(PolicyKind.Designed)]
    [InlineData(PolicyKind.Constant)]
    [InlineData(PolicyKind.Integral)]
    public async Task The_totals_are_those_of_the_steering_rows_however_often_the_run_is_resumed(PolicyKind policy)
    {
        Scenario scenario = Under(policy).WithBudget(-6, 6);

        Played played = await fixture.PlayInPiecesAsync(scenario.On(nodes: 2), roundsEach: 11);

        RoundRecord[] rows = [.. played.Rounds.Where(round => round.Phase == Phase.Steer)];
        double error = rows.Sum(row => row.Actions.Zip(Market.Regulator.Target, (x, target) => Math.Pow(x - target, 2)).Sum());
        double paid = rows.Zip(rows.Skip(1), (row, next) => row.Interventions.Zip(next.Actions, (u, x) => u * x).Sum()).Sum();
        Assert.Equal(error, played.Summary.TotalError.Value, 1e-9);
        Assert.Equal(paid, played.Summary.TotalPaid.Value, 1e-9);
        Assert.Equal((await fixture.PlayAsync(scenario)).Bits, played.Bits);
    }

    [Fact]
    public async Task After_the_demand_shock_interventions_reach_their_limit_and_succeed_where_a_constant_subsidy_fails()
    {
        ScenarioSource example = ScenarioSource.Example("demand-shock");

        Played steered = await fixture.PlayAsync(example.Load([]));
        Played held = await fixture.PlayAsync(example.Load(["regulator.policy=constant"]));

        Assert.Equal(RunStatus.Converged, steered.Summary.Status);
        Assert.Contains(steered.Steering[20..^1], row => row.Interventions[3] == 6);
        Assert.Equal([true, false], steered.Verdicts);
        Assert.True(Assert.Single(steered.Summary.Findings) is { Round: 21, Agents: ["3", "4", "5"], Refuted: false });
        Assert.True(held.Summary is { Status: RunStatus.NotConverged, FinalError: > 1, Segments: [{ FinalError: < 1e-6 }, _] });
    }

    private static Scenario Under(PolicyKind policy) =>
        Market with { Regulator = Market.Regulator with { Policy = policy, Gain = 0.2 } };
}
