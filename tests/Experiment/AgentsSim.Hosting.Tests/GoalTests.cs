using AgentsSim.Common;
using AgentsSim.Design;
using AgentsSim.Games;
using AgentsSim.Regulator.Choosing;
using AgentsSim.Regulator.Recording;
using AgentsSim.Scenarios;
using MathNet.Numerics.LinearAlgebra;

namespace AgentsSim.Hosting.Tests;

/// <summary>Runs in which the regulator is told a goal and no target.</summary>
[Trait("Speed", "Slow")]
public class GoalTests(HostFixture fixture) : IClassFixture<HostFixture>
{
    private const string Calm = "events=null";

    [Theory]
    [InlineData]
    [InlineData("timing.inertia=0.3")]
    [InlineData("timing.intervention_delay=1", "regulator.design.max_delay=1", "regulator.budget=null")]
    [InlineData("regulator.knows=links")]
    [InlineData("regulator.probe.restarts=false")]
    [InlineData("regulator.design.method=diagonal")]
    [InlineData("game.bounds=[0,5.8]", "regulator.budget=[-4,4]", "events=[{round: 60, agents: 4, add: {d: -1}}]")]
    [InlineData("regulator.goal={maximize: total}", "regulator.caps=null")]
    [InlineData("events=[{round: 60, budget: [-1, 1]}]", "timing.loss=0.2")]
    [InlineData("events=[{round: 60, caps: [{name: emissions, max: 24}]}]")]
    [InlineData("events=[{round: 60, links: [['2', '1', 0]]}]", "regulator.adapt=true")]
    public async Task After_an_event_the_run_ends_certified_at_the_true_optimum_of_the_new_game(params string[] sets)
    {
        Scenario scenario = Planner(sets);

        Played run = await fixture.PlayAsync(scenario);

        Assert.Equal(RunStatus.Converged, run.Summary.Status);
        Assert.True(run.Summary.Segments[^1].Certified, run.Summary.WhyNotCertified);
        IReadOnlyList<ChosenTarget> chosen = run.Summary.Goal.Targets;
        Assert.Equal(2, chosen.Count);
        AssertIsOptimum(scenario, round: 0, chosen[0].Target);
        AssertIsOptimum(scenario, round: 60, run.Outcome.Actions);
        Assert.All(scenario.Regulator.Target, target => Assert.True(double.IsNaN(target)));
    }

    [Fact]
    public async Task A_new_budget_brings_a_new_target_from_a_noisy_log_too()
    {
        Scenario scenario = Planner("timing.noise=0.001", "events=[{round: 5, budget: [-0.2, 0.2]}]", "steer.rounds=10");

        IReadOnlyList<ChosenTarget> chosen = (await fixture.PlayAsync(scenario)).Summary.Goal.Targets;

        Assert.Equal([(0, FitGrade.Close), (5, FitGrade.Close)], chosen.Select(each => (each.Round, each.Fit)));
        AssertIsOptimum(scenario, round: 5, chosen[1].Target);
    }

    [Theory]
    [InlineData("null")]
    [InlineData("true")]
    public async Task The_target_for_nonlinear_agents_is_the_best_in_a_fit_of_the_whole_probe(string feedback)
    {
        Scenario scenario = Planner(
            Calm, "game.response=d + 9 * tanh(u / 9) + w * s", "regulator.goal={maximize: total, effort: 4}",
            "regulator.caps=null", "steer.rounds=1", $"regulator.probe.feedback={feedback}");

        Played run = await fixture.PlayAsync(scenario);

        RoundRecord[] probe = [.. run.Rounds.Except(run.Steering)];
        Episode played = new(
            [.. probe.Select(round => round.Actions)], [.. probe.SkipLast(1).Select(round => round.Interventions)]);
        Assert.Null(Designer.VerifyGoal(run.Outcome.Design, new(scenario.Game.Network.Names, [played])).Reason);
        Assert.Equal(feedback == "true" ? true : null, scenario.Regulator.Probe.Feedback);
    }

    [Fact]
    public async Task Errors_and_passed_limits_are_those_of_the_trajectory()
    {
        Played run = await fixture.PlayAsync(Planner());

        GoalSummary goal = run.Summary.Goal;
        static double Dot(double[] a, double[] b) => a.Zip(b, (x, y) => x * y).Sum();
        static double Squared(double[] x, double[] target) => x.Zip(target, (a, b) => (a - b) * (a - b)).Sum();
        RoundRecord[] steering = run.Steering;
        double total = steering.Select((round, k) => Squared(round.Actions, goal.Targets.At(k).Target)).Sum();
        double probe = run.Rounds.Except(steering).Sum(round => Squared(round.Actions, goal.Targets[0].Target));
        Assert.Equal(total, run.Summary.TotalError.Value, 1e-9);
        Assert.Equal(probe, run.Summary.ProbeError.Value, 1e-9);

        double spent = steering.Zip(steering.Skip(1), (offer, answer) => Dot(offer.Interventions, answer.Actions)).Max();
        double emitted = steering.Max(round => Dot([2, 0.5, 1, 0.5, 1], round.Actions));
        Assert.Equal(spent - 12, goal.Limits[0].PassedBy, 1e-9);
        Assert.Equal(emitted - 28, goal.Limits[1].PassedBy, 1e-9);
        Assert.Equal(goal.Limits[1].Price, run.Summary.Caps[0].Price);
        Assert.True(goal.Limits[0].PassedBy > 0 && goal.Limits[1].Price > 0);
    }

    [Theory]
    [InlineData]
    [InlineData("regulator.probe.restarts=false", "game.bounds=[0,6.5]", "events=[{round: 30, budget: [-1, 1]}]")]
    [InlineData("regulator.policy=constant", "events=[{round: 30, budget: [-1, 1]}]")]
    public async Task A_run_on_two_nodes_that_is_resumed_again_and_again_is_the_same_run(params string[] sets)
    {
        Scenario scenario = Planner([.. sets, "steer.rounds=90"]);

        Played whole = await fixture.PlayAsync(scenario);
        Played pieces = await fixture.PlayInPiecesAsync(scenario.On(nodes: 2), roundsEach: 21);

        Assert.Equal(whole.Bits, pieces.Bits);
        Assert.Equal(2, whole.Summary.Goal.Targets.Count);
        Assert.Equivalent(whole.Summary.Goal, pieces.Summary.Goal, strict: true);
        Assert.Equal(whole.Summary.TotalError, pieces.Summary.TotalError);
        Assert.Equal(whole.Summary.ProbeError, pieces.Summary.ProbeError);
    }

    [Fact]
    public async Task A_target_that_could_not_be_chosen_again_is_kept_with_a_warning()
    {
        Played unseen = await fixture.PlayAsync(Planner("events=[{round: 60, links: [['2', '1', 0]]}]", "steer.rounds=200"));
        Played infeasible = await fixture.PlayAsync(Planner("events=[{round: 60, caps: [{name: emissions, max: 1}]}]"));

        Assert.Single(unseen.Summary.Goal.Targets);
        Assert.Contains(unseen.Summary.Warnings, warning => warning.Contains("may no longer be the best"));
        Assert.Single(infeasible.Summary.Goal.Targets);
        Assert.Contains(infeasible.Summary.Warnings, warning => warning.Contains("kept its last. The goal is infeasible"));
        Assert.False(infeasible.Summary.Certified);
    }

    [Fact]
    public async Task A_goal_without_an_optimum_ends_the_run_after_its_probe()
    {
        Scenario scenario = Planner(Calm, "regulator.goal.maximize=payoffs", "regulator.goal.spend=null");

        RunSummary summary = (await fixture.PlayAsync(scenario)).Summary;

        Assert.Equal(RunStatus.DesignFailed, summary.Status);
        Assert.Contains("cannot be solved exactly", summary.Reason);
        Assert.Null(summary.ProbeError);
    }

    [Fact]
    public void A_resolved_scenario_keeps_the_goal_and_its_events()
    {
        using var temp = new TempFolder();
        Scenario scenario = Planner("regulator.goal={minimize: total, effort: 3}", "events=[{round: 9, budget: [-2, 2]}]");

        ResolvedScenario.Write(temp["scenario.resolved.json"], scenario);
        Scenario read = ResolvedScenario.Read(temp["scenario.resolved.json"]);

        Assert.Equivalent(scenario.Regulator.EconomicGoal, read.Regulator.EconomicGoal);
        Assert.True(read.Regulator.EconomicGoal.Minimize);
        Assert.Equal(9, Assert.Single(read.Regulator.Goals).Round);
    }

    [Theory]
    [InlineData("regulator.goal=welfare", "a mapping")]
    [InlineData("regulator.goal.minimize=welfare", "can only be maximized")]
    [InlineData("regulator.goal.effort=0", "regulator.goal.effort")]
    [InlineData("regulator.policy=integral", "cannot choose a target")]
    [InlineData("events=[{round: 3, target: 4}]", "the regulator chooses")]
    [InlineData("game.response=d + u", "not what they gain")]
    public void A_goal_that_cannot_work_is_refused_when_it_is_read(string set, string words) =>
        Assert.Contains(words, Assert.Throws<InputException>(() => Planner(set)).Message);

    private static Scenario Planner(params string[] sets) => ScenarioSource.Example("planner").Load(sets).PreferringPacked();

    // Within what the margins cost.
    private static void AssertIsOptimum(Scenario scenario, int round, double[] actions)
    {
        Game game = scenario.Events.At(round, scenario.Game);
        Matrix<double> g = CreateMatrix.Dense(5, 5, (n, m) => n == m ? game.Q[n] : -game.W[n] * game.Network.WeightOf(m, n));
        var truth = new GameAtRest(g, game.D);
        EconomicGoal goal = scenario.Regulator.EconomicGoalAt(round);
        Optimum best = truth.Optimize(goal, scenario.Regulator.GoalAt(round).Budget, scenario.Regulator.Design.Bounds);
        Assert.All(actions, (action, n) => Assert.Equal(best.Target[n], action, 0.05));
        Assert.Equal(best.Value, truth.ValueAt(goal.Aim, actions), 0.001 * best.Value);
    }
}
