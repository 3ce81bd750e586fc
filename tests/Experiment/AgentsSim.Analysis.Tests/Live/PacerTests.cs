using AgentsSim.Analysis.Live;

namespace AgentsSim.Analysis.Tests.Reports;

public sealed class PacerTests
{
    private readonly StoppedClock clock = new();

    [Fact]
    public void A_round_waits_for_its_turn_at_the_chosen_pace()
    {
        var pacer = new Pacer(clock, lapses: true);
        pacer.SetPace(2);
        clock.Advance(0.4);
        Assert.False(Passes(pacer));
        clock.Advance(0.1);
        Assert.True(Passes(pacer));
        Assert.False(Passes(pacer));
        pacer.SetPace(double.PositiveInfinity);
        Assert.True(Passes(pacer));
    }

    [Fact]
    public void Each_step_lets_one_round_through()
    {
        var pacer = new Pacer(clock, lapses: true);
        pacer.Step();
        pacer.Step();
        Assert.Equal([true, true, false], [Passes(pacer), Passes(pacer), Passes(pacer)]);
    }

    [Fact]
    public void Without_a_page_the_run_goes_to_full_speed_until_one_comes()
    {
        var pacer = new Pacer(clock, lapses: true);
        clock.Advance(Pacer.Patience.TotalSeconds + 1);
        Assert.Equal([true, true], [Passes(pacer), Passes(pacer)]);
        pacer.ViewerSeen();
        Assert.False(Passes(pacer));
    }

    [Fact]
    public async Task A_pause_holds_until_the_run_is_released()
    {
        var pacer = new Pacer(clock, lapses: true);
        pacer.Pause();
        clock.Advance(3600);
        Task next = pacer.NextRoundAsync();
        Assert.False(next.IsCompleted);
        pacer.Release();
        await next.WaitAsync(Browser.Patience);
    }

    private static bool Passes(Pacer pacer) =>
        pacer.NextRoundAsync(new CancellationToken(canceled: true)).IsCompletedSuccessfully;

    private sealed class StoppedClock : TimeProvider
    {
        private long now;

        public override long GetTimestamp() => now;

        public void Advance(double seconds) => now += (long)(seconds * TimestampFrequency);
    }
}
