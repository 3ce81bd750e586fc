namespace AgentsSim.Design.Tests.Delays;

public class CoveredTimingTests
{
    private static readonly CoveredTiming Logged = CoveredTiming.Logged(new(1, 3), new(2, 2), default);
    private static readonly PlayTiming AsLogged = new() { NeighborDelay = new(0, 3), InterventionDelay = new(2, 2) };

    [Fact]
    public void The_timing_of_the_log_is_covered()
    {
        Assert.Null(Logged.WhyNotCovered(AsLogged, null));
        Assert.Null(Logged.WhyNotCovered(AsLogged with { Inertia = true }, null));
        Assert.Null(CoveredTiming.LockStep.WhyNotCovered(new() { ProbedInLockStep = true }, null));
        Assert.Null(CoveredTiming.LockStep.WhyNotCovered(new() { Noise = 0.01 }, noiseBound: 0.01));
    }

    [Fact]
    public void Nothing_else_is()
    {
        Assert.All(
            [
                AsLogged with { Irregular = "message loss" },
                AsLogged with { Noise = 1e-9 },
                AsLogged with { InterventionDelay = new(1, 1) },
                AsLogged with { ObservationDelay = new(1, 1) },
                AsLogged with { NeighborDelay = new(4, 4) },
                new PlayTiming(),
            ],
            play =>
                Assert.Contains("neighbors 1 to 3, interventions 2", Logged.WhyNotCovered(play, null), StringComparison.Ordinal));
        Assert.All(
            [
                new PlayTiming { ProbedInLockStep = true, NeighborDelay = new(0, 1) },
                new PlayTiming { ProbedInLockStep = true, Inertia = true },
                new PlayTiming { NeighborDelay = new(0, 1) },
                new PlayTiming { Noise = 0.02 },
            ],
            play => Assert.NotNull(CoveredTiming.LockStep.WhyNotCovered(play, noiseBound: 0.01)));
    }
}
