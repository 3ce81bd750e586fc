using AgentsSim.Core;
using AgentsSim.Regulator.Recording;

namespace AgentsSim.Regulator.Tests;

public class FlagWordingTests
{
    [Theory]
    [InlineData("Too short. Raise regulator.probe.rounds, or leave it out.", "Too short. Raise --probe-rounds, or leave it out.")]
    [InlineData("Refuted. With regulator.adapt: true it probes again.", "Refuted. With --adapt it probes again.")]
    [InlineData("It is 1.5 at most. Check game.response for a division by 0.", "It is 1.5 at most.")]
    [InlineData("It was the regulator. It steered on.", "It was the regulator. It steered on.")]
    public void Advice_names_a_flag_or_is_left_out(string message, string expected) =>
        Assert.Equal(expected, FlagWording.Of(message));

    [Fact]
    public void A_market_that_runs_away_gets_advice_that_its_owner_can_follow()
    {
        using var temp = new TempFolder();
        var settings = new RegulatorSettings([1], new() { Restarts = false }, new() { Budget = new([-1], [1]) });
        using var regulator = new OutsideRegulator(new(null, settings), new(), new RandomKey(1), new(temp.Path), saved: null);
        double action = 10;
        OutsideRound Play(Advice advice)
        {
            action = (30 * action) + advice.Interventions[0];
            return advice.Phase == Phase.Probe ? new([action]) : null;
        }

        RunSummary run = regulator.Run(new([action]), Play, progress: null, CancellationToken.None).Summary;

        Assert.Equal(RunStatus.DesignFailed, run.Status);
        Assert.Contains("--design", run.Reason, StringComparison.Ordinal);
        Assert.DoesNotContain("restarts", run.Reason, StringComparison.Ordinal);
    }
}
