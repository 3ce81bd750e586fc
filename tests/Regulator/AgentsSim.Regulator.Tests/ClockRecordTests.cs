using AgentsSim.Regulator.Recording;
using AgentsSim.Regulator.Rounds;

namespace AgentsSim.Regulator.Tests;

public class ClockRecordTests
{
    private static readonly ClockRecord Seventh = new(TurnsTaken: 1000, TurnsDue: 7000);

    private static readonly RunSummary Refused =
        new() { Status = RunStatus.DesignFailed, Reason = "The game looks unstable.", Agents = 5 };

    [Fact]
    public void A_probe_with_missed_turns_does_not_blame_the_game()
    {
        string reason = Seventh.Explain(Refused).Reason;

        Assert.Contains("The clocks were not kept: the agents got 14% of their turns", reason, StringComparison.Ordinal);
        Assert.DoesNotContain("unstable", reason, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(RunStatus.Diverged)]
    [InlineData(RunStatus.NotConverged)]
    public void Steering_that_fails_names_the_missed_turns_first(RunStatus status) => Assert.StartsWith(
        "The clocks were not kept", Seventh.Explain(Refused with { Status = status }).Reason, StringComparison.Ordinal);

    [Fact]
    public void A_run_that_converges_all_the_same_gets_a_warning()
    {
        RunSummary run = Seventh.Explain(new() { Status = RunStatus.Converged, Agents = 5 });

        Assert.Null(run.Reason);
        Assert.StartsWith("The clocks were not kept", Assert.Single(run.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(6500, 7000)]
    [InlineData(2, 20)]
    public void Clocks_that_were_kept_or_barely_ran_change_nothing(long taken, double due) =>
        Assert.Same(Refused, new ClockRecord(taken, due).Explain(Refused));
}
