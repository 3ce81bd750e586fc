using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Design.Tests.Support;

namespace AgentsSim.Design.Tests;

public class RefusalTests
{
    private static readonly KnownGame Game = KnownGame.Random(5);

    [Theory]
    [InlineData(0)]
    [InlineData(15)]
    public void A_short_log_is_told_how_many_rounds_it_needs(int rounds)
    {
        DesignException error = Refusal(Game.Probe(rounds));

        Assert.Equal((DesignFailure.TooLittleData, 16), (error.Reason, error.RoundsNeeded));
        Assert.Contains("at least 16 rounds", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void The_rounds_that_it_is_told_are_enough() => Game.Confirms(Designer.Design(Game.Probe(16), Game.Target));

    [Fact]
    public void Each_episode_costs_a_round()
    {
        ProbeLog Episodes(int count) =>
            new(new NumberedNames(5), [.. Enumerable.Range(1, count).Select(seed => Game.Probe(6, seed: seed).Episodes[0])]);

        Assert.Equal(17, Refusal(Episodes(2)).RoundsNeeded);
        Game.Confirms(Designer.Design(Episodes(3), Game.Target));
    }

    [Fact]
    public void An_agent_that_was_never_probed_is_named() =>
        Assert.Contains(
            "never changes for agent 3.", Unexciting((u, _) => [u[0], u[1], 0.5, u[3], u[4]]), StringComparison.Ordinal);

    [Fact]
    public void Interventions_that_move_together_are_not_exciting() =>
        Assert.Contains(
            "move together", Unexciting((u, _) => [u[0], u[1], u[2], u[3], 2 * u[0] - u[1]]), StringComparison.Ordinal);

    [Fact]
    public void Interventions_that_follow_from_the_actions_are_not_exciting() =>
        Assert.Contains("at least 16 rounds", Unexciting((u, x) => [0.1 * x[1], .. u[1..]]), StringComparison.Ordinal);

    [Fact]
    public void A_log_that_overflowed_is_told_of_the_guard()
    {
        KnownGame game = KnownGame.Random(40, radius: 1.5);
        DesignException error = Assert.Throws<DesignException>(() => Designer.Design(game.Probe(), game.Target));

        Assert.Equal(DesignFailure.UnexcitingData, error.Reason);
        Assert.Contains("guard", error.Message, StringComparison.Ordinal);
    }

    public static TheoryData<DesignOptions, string> BadOptions() => new()
    {
        { new() { Decay = 0 }, "decay" },
        { new() { Decay = 1.01 }, "decay" },
        { new() { Decay = double.NaN }, "decay" },
        { new() { NoiseBound = -1 }, "noise bound" },
        { new() { NoiseBound = double.PositiveInfinity }, "noise bound" },
        { new() { MaxDelay = -1 }, "delay" },
        { new() { Method = (DesignMethod)9 }, "method" },
        { new() { Start = [1, 2] }, "start" },
        { new() { Budget = new([-1], [1]) }, "each of the 5 agents" },
        { new() { Budget = Game.Budget(-8) }, "lower limit first" },
    };

    [Theory]
    [MemberData(nameof(BadOptions))]
    public void Malformed_options_are_bad_input(DesignOptions options, string cause) =>
        Assert.Contains(
            cause, Assert.Throws<InputException>(() => Designer.Design(Game.Probe(), Game.Target, options)).Message,
            StringComparison.Ordinal);

    [Fact]
    public void A_number_that_is_not_finite_is_located()
    {
        ProbeLog log = Game.Probe();
        log.Episodes[0].Interventions[7][1] = double.NaN;

        Assert.Contains(
            "episode 0, round 7: agent 2",
            Assert.Throws<InputException>(() => Designer.Design(log, Game.Target)).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(200, DesignMethod.Sdp, "method structured")]
    [InlineData(10_000, DesignMethod.Auto, "method diagonal")]
    [InlineData(1_000_000, DesignMethod.Sdp, "method diagonal")]
    public void Too_large_a_game_is_told_the_cost_and_the_method_to_use(int agents, DesignMethod method, string advice)
    {
        var log = new ProbeLog(new NumberedNames(agents), []);
        string message =
            Assert.Throws<InputException>(() => Designer.Design(log, new double[agents], new() { Method = method })).Message;

        Assert.Contains(advice, message, StringComparison.Ordinal);
        Assert.Matches(@"\d (minutes|hours|days) and .*\d GB", message);
    }

    [Fact]
    public void A_design_reports_its_phases_and_stops_when_cancelled()
    {
        using var cancel = new CancellationTokenSource();
        var progress = new CancelAt("enlarging", cancel);

        Assert.ThrowsAny<OperationCanceledException>(
            () => Designer.Design(Game.Probe(), Game.Target, new() { Budget = Game.Budget(8) }, progress, cancel.Token));
        Assert.Equal(["fitting the log", "reducing the data matrices", "enlarging the region at decay 0.9"], progress.Phases);
    }

    private static DesignException Refusal(ProbeLog log) =>
        Assert.Throws<DesignException>(() => Designer.Design(log, Game.Target));

    private static string Unexciting(Func<double[], double[], double[]> intervene)
    {
        List<double[]> actions = [new double[5]], interventions = [];
        foreach (double[] random in Game.Probe(60).Episodes[0].Interventions)
        {
            interventions.Add(intervene(random, actions[^1]));
            actions.Add(Game.Step(actions[^1], interventions[^1]));
        }
        DesignException error = Refusal(new(new NumberedNames(5), [new(actions, interventions)]));
        Assert.Equal(DesignFailure.UnexcitingData, error.Reason);
        return error.Message;
    }

    private sealed class CancelAt(string phase, CancellationTokenSource cancel) : IProgress<ProgressReport>
    {
        public List<string> Phases { get; } = [];

        public void Report(ProgressReport value)
        {
            Phases.Add(value.Phase);
            if (value.Phase.StartsWith(phase, StringComparison.Ordinal))
                cancel.Cancel();
        }
    }
}
