using AgentsSim.Design.Tests.Support;
using MathNet.Numerics.LinearAlgebra;

namespace AgentsSim.Design.Tests.Delays;

public class MarginTests
{
    [Theory]
    [InlineData(0.3, 0, 0, false)]
    [InlineData(0.8, 0, 0, false)]
    [InlineData(0.8, 0, 0, true)]
    [InlineData(1.2, 0, 0, true)]
    [InlineData(0.6, 2, 0, false)]
    [InlineData(0.6, 2, 1, false)]
    [InlineData(0.4, 2, 2, true)]
    public void Simulation_converges_at_each_margin_and_not_one_round_beyond(
        double radius, int maxDelay, int logged, bool limited)
    {
        TimedGame play = new TimedGame(KnownGame.Random(5, radius)).Delayed(logged, logged);
        var options = new DesignOptions { MaxDelay = maxDelay, Budget = limited ? play.Game.Budget(1e4) : null };
        ControllerDesign design = Designer.Design(play.Probe(150), play.Game.Target, options);
        DelayMargins margins = design.Margins!;
        // A margin speaks of the loop near the target, where no limit binds.
        bool Converges(TimedGame longer) => longer.Settling(design with { Budget = null }, rounds: 40_000) is not null;

        Assert.True(Converges(play.Delayed(margins.NeighborDelay, logged)));
        Assert.True(Converges(play.Delayed(logged, margins.InterventionDelay)));
        Assert.True(Converges(play.Delayed(logged, logged, margins.ObservationDelay)));
        Assert.True(margins.NeighborAtLeast
            ? margins.NeighborDelay == logged + ClosedLoop.LongestTried
            : !Converges(play.Delayed(margins.NeighborDelay + 1, logged)));
        Assert.False(Converges(play.Delayed(logged, margins.InterventionDelay + 1)));
        Assert.False(Converges(play.Delayed(logged, logged, margins.ObservationDelay + 1)));
    }

    // z(k+1) = z(k) − κ·z(k − d) is stable exactly if κ < 2·sin(π/(4d + 2)), and here d is 1 more than the delay.
    [Theory]
    [InlineData(0.9, 0)]
    [InlineData(0.61, 1)]
    [InlineData(0.62, 0)]
    [InlineData(0.2, 6)]
    [InlineData(0.1495, 8)]
    [InlineData(0.1494, 9)]
    public void An_integrator_has_the_margin_that_theory_gives(double gain, int margin)
    {
        Matrix<double> Scalar(double value) => CreateMatrix.Dense(1, 1, value);
        var design = new ControllerDesign(DesignMethod.Structured, new PiLaw(Scalar(0), Scalar(gain), [0]), [0]);
        DelayedPlay play = DelayedPlay.Undelayed(new([Scalar(0)], [Scalar(1)], [0]));

        Assert.Equal(new(ClosedLoop.LongestTried, margin, margin, NeighborAtLeast: true), new ClosedLoop(play, design).Margins());
    }

    [Fact]
    public void Work_that_runs_out_gives_no_verdict() => Assert.Null(new LinearLoop(work: 100).IsStable([[new(0, 1, 0.999)]]));

    [Fact]
    public void A_log_that_the_model_does_not_fit_gives_no_margins()
    {
        TimedGame play = new TimedGame(KnownGame.Random(5)).Delayed(2, 0);
        Assert.Null(Designer.Design(play.Probe(100), play.Game.Target).Margins);
    }
}
