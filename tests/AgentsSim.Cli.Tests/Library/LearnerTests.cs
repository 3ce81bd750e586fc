using System.Collections.Concurrent;
using AgentsSim.Common;
using AgentsSim.Simulation;

namespace AgentsSim.Cli.Tests.Library;

public class LearnerTests
{
    private static readonly Scenario CaseStudy = Scenario.Example("cournot-budget");
    private static readonly Scenario SelfTuning = CaseStudy.With("regulator.policy=self_tuning", "steer.rounds=25");

    [Theory]
    [InlineData("actors")]
    [InlineData("packed")]
    public async Task Each_agent_and_episode_has_a_learner_that_sees_its_rounds_and_no_trial(string hosting)
    {
        ConcurrentQueue<List<Turn>> learners = [];
        Scenario scenario = CaseStudy.With(
            $"hosting={hosting}", "game.x0=nash", "privacy.mask={epsilon: 100, d: 1}", "steer.rounds=10");

        RunResult result = await scenario.WithLearners(Recording(learners)).RunAsync();

        Round[][] episodes = [.. result.Trajectory().GroupBy(round => round.Episode, (_, rounds) => rounds.ToArray())];
        Assert.True(episodes.Length > 1);
        Assert.Contains(learners, turns => turns[0].IsTrial);
        Assert.All(learners, turns => Assert.Single(turns.DistinctBy(turn => (turn.Agent, turn.IsTrial))));
        for (int agent = 0; agent < 5; agent++)
        {
            Assert.Equal(
                episodes.Select(rounds => rounds[..^1].Select((round, k) => ((long)k, round.Actions[agent])).ToArray()),
                learners.Where(turns => turns[0].Agent == agent && !turns[0].IsTrial)
                    .Select(turns => turns.Select(turn => (turn.Round, turn.LastAction)).ToArray()));
        }
    }

    [Fact]
    public async Task A_learner_is_called_only_when_its_agent_revises()
    {
        ConcurrentQueue<List<Turn>> learners = [];

        await SelfTuning.With("timing.activation=round_robin").WithLearners(Recording(learners)).RunAsync();

        Assert.Equal([2, 7, 12, 17, 22], learners.Single(turns => turns[0].Agent == 2).Select(turn => turn.Round));
    }

    [Fact]
    public async Task Learners_play_alike_under_both_hostings_and_under_totals_whatever_befalls_them()
    {
        Scenario unruly = Scenario.FromText("""
            game: {q: 2, w: -0.3, d: {uniform: [8, 12]}, bounds: [0, 4.2], network: {generate: ring, agents: 600}}
            regulator: {policy: self_tuning, target: 4}
            timing: {noise: 0.1, loss: 0.2, activation: 0.7, neighbor_delay: {uniform: [0, 2]}, intervention_delay: 1}
            privacy: {mask: {epsilon: 100, d: 1}}
            events: [{round: 4, agents: ['1'], add: {d: -2}}]
            steer: {rounds: 12}
            """);
        Scenario learning = unruly.WithLearners(FictitiousPlay);

        double[] packed = Actions(await learning.With("hosting=packed").RunAsync());

        Assert.Equal(packed, Actions(await learning.With("hosting=actors").RunAsync()));
        Assert.Equal(packed, Actions(await learning.With("regulator.sees=totals").RunAsync()));
        Assert.Equal(4.2, packed.Max());
        double[] forgetful = Actions(await unruly.WithLearners(_ => turn => turn.BestResponse).RunAsync());
        Assert.Equal(Actions(await unruly.RunAsync()), forgetful);
        Assert.NotEqual(packed, forgetful);
    }

    [Fact]
    public async Task Fictitious_play_under_a_policy_of_ones_own_follows_its_recursion()
    {
        Scenario pair = Scenario.FromText("""
            game: {q: 2, w: -1, d: 12, network: {matrix: [[0, 1], [1, 0]]}}
            regulator: {target: 1}
            steer: {rounds: 3}
            """);

        RunResult result = await pair.WithLearners(FictitiousPlay).WithPolicy(_ => seen => [seen.Round, 0]).RunAsync();

        // The beliefs are (0, 0), then (3, 3), then (3.5, 11/3).
        double[] expected = [0, 0, 6, 6, 5, 4.5, 5.25, 25.0 / 6];
        Assert.Equal(expected, Actions(result), (one, other) => Math.Abs(one - other) < 1e-12);
    }

    [Fact]
    public async Task Nash_is_where_learners_rest_once_they_have_forgotten_their_prior()
    {
        Scenario atNash = SelfTuning.With("game.x0=nash");

        RunResult adaptive = await atNash.WithLearners(_ =>
        {
            double belief = 0;
            return turn =>
            {
                belief += 0.2 * (turn.Aggregate - belief);
                return ((turn.W * belief) + turn.D + turn.Intervention) / turn.Q;
            };
        }).RunAsync();

        Assert.Equal(Actions(await atNash.RunAsync())[..5], Actions(adaptive)[..5], (one, other) => Math.Abs(one - other) < 1e-9);
        Assert.True(adaptive is { Certified: false, Guaranteed: null, WhyNotGuaranteedKind: ReasonKind.Uncheckable });
    }

    [Fact]
    public async Task A_cancelled_run_is_not_resumed_and_plays_again_from_its_start_uncertified()
    {
        using var temp = new TempFolder();
        using var cancel = new CancellationTokenSource();
        Scenario scenario = CaseStudy.WithLearners(_ => turn =>
        {
            if (turn.Round == 5)
                cancel.Cancel();
            return turn.BestResponse;
        });
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => scenario.RunAsync(temp["run"], cancel: cancel.Token));

        ToolResult resumed = (await Tool.RunAsync(temp.Path, "resume", "run")).Exited(2);
        RunResult again = await scenario.RunAsync(temp["run"], force: true);

        Assert.Contains("without the program", resumed.Errors, StringComparison.Ordinal);
        Assert.Equal(Actions(await scenario.RunAsync()), Actions(again));
        Assert.True(again is { Status: Ending.Converged, Certified: false, Designs: [{ Certified: true }] });
    }

    [Theory]
    [InlineData("factory", "actors", "The learner factory of agent 3 threw InvalidOperationException in round 1: broke")]
    [InlineData("null", "packed", "The learner factory of agent 3 gave null in round 1. It must give a function")]
    [InlineData("learner", "packed", "The learner of agent 3 threw InvalidOperationException in round 4: broke")]
    [InlineData("NaN", "actors", "The learner of agent 3 gave NaN in round 4. It must give a finite number.")]
    public async Task A_fault_names_the_agent_and_the_round(string fault, string hosting, string message)
    {
        var broke = new InvalidOperationException("broke");
        Scenario scenario = CaseStudy.With($"hosting={hosting}").WithLearners(agent => (agent, fault) switch
        {
            (2, "factory") => throw broke,
            (2, "null") => null!,
            (2, "learner") => turn => turn.Round < 3 ? turn.BestResponse : throw broke,
            (2, "NaN") => turn => turn.Round < 3 ? turn.BestResponse : double.NaN,
            _ => FictitiousPlay(agent),
        });

        UserCodeException thrown = await Assert.ThrowsAsync<UserCodeException>(() => scenario.RunAsync());

        Assert.StartsWith(message, thrown.Message, StringComparison.Ordinal);
        Assert.Equal("3", thrown.Agent);
        Assert.Same(fault is "factory" or "learner" ? broke : null, thrown.InnerException);
    }

    [Fact]
    public async Task A_fault_in_the_search_for_Nash_is_named_with_the_key()
    {
        Scenario scenario = CaseStudy.With("game.x0=nash").WithLearners(_ => throw new InvalidOperationException("broke"));

        InputException thrown = await Assert.ThrowsAsync<InputException>(() => scenario.RunAsync());

        Assert.Matches("x0.*The learner factory threw InvalidOperationException: broke$", thrown.Message);
    }

    private static Func<Turn, double> FictitiousPlay(int agent)
    {
        double belief = 0;
        int seen = 0;
        return turn =>
        {
            if (turn.Agent != agent)
                return double.NaN;
            seen++;
            belief += (turn.Aggregate - belief) / seen;
            return ((turn.W * belief) + turn.D + turn.Intervention) / turn.Q;
        };
    }

    private static Func<int, Func<Turn, double>> Recording(ConcurrentQueue<List<Turn>> learners) => _ =>
    {
        List<Turn> turns = [];
        learners.Enqueue(turns);
        return turn =>
        {
            turns.Add(turn);
            return turn.BestResponse;
        };
    };

    private static double[] Actions(RunResult result) => [.. result.Trajectory().SelectMany(round => round.Actions)];
}
