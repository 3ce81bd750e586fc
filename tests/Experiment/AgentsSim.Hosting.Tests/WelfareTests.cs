using AgentsSim.Games;
using AgentsSim.Games.Formulas;
using AgentsSim.Regulator;
using AgentsSim.Regulator.Recording;
using AgentsSim.Scenarios;

namespace AgentsSim.Hosting.Tests;

public class WelfareTests(HostFixture fixture) : IClassFixture<HostFixture>
{
    private static readonly Scenario Market = Samples.Game(5, radius: 0.6) with { Steer = new(400, Tolerance: 1e-10) };

    private static readonly Scenario Shocked = Market.Shocked(20, "d", ShockKind.Scale, 1.5, agent: 0);

    [Fact]
    public async Task Welfare_is_that_of_the_game_after_its_last_event_and_doing_nothing_reaches_nash_welfare()
    {
        RunSummary steered = await RunAsync(Shocked);
        RunSummary idle = await RunAsync(Shocked with { Regulator = Shocked.Regulator with { Policy = PolicyKind.None } });

        Game game = Market.Game;
        double[] x = Market.Regulator.Target;
        double Payoff(int n) => x[n] * ((game.D[n] * (n == 0 ? 1.5 : 1)) + (game.W[n] * game.Network.Aggregate(n, x)))
            - (game.Q[n] * x[n] * x[n] / 2);
        Assert.Equal(Enumerable.Range(0, 5).Sum(Payoff), steered.Welfare.Value, 1e-7);
        Assert.Equal(idle.Welfare.Value, steered.NashWelfare.Value, 1e-7);
        Assert.NotEqual(steered.NashWelfare.Value, (await RunAsync(Market)).NashWelfare.Value, 1.0);
    }

    [Fact]
    public async Task A_run_that_never_steered_has_only_the_welfare_of_doing_nothing()
    {
        RunSummary summary = await RunAsync(Market.WithBudget(-0.01, 0.01));

        Assert.Equal(RunStatus.DesignFailed, summary.Status);
        Assert.Null(summary.Welfare);
        Assert.NotNull(summary.NashWelfare);
    }

    [Fact]
    public async Task Agents_that_follow_a_formula_have_none()
    {
        var formula = new Formula("(w * s + d + u) / q", []);

        RunSummary summary = await RunAsync(Market with { Game = Market.Game with { Response = formula } });

        Assert.Equal(RunStatus.Converged, summary.Status);
        Assert.Null(summary.Welfare ?? summary.NashWelfare);
    }

    private async Task<RunSummary> RunAsync(Scenario scenario) => (await fixture.Host.RunAsync(scenario, new())).Summary;
}
