using AgentsSim.Analysis.Reports;
using AgentsSim.Design;
using AgentsSim.Design.Laws;
using AgentsSim.Regulator.Recording;
using MathNet.Numerics.LinearAlgebra;

namespace AgentsSim.Analysis.Tests.Reports;

public sealed class CertificateFigureTests
{
    [Theory]
    [InlineData(null)]
    [InlineData(8.0)]
    public void The_run_keeps_the_promises_that_are_drawn(double? budget)
    {
        using var temp = new TempFolder();
        SavedRun run = SavedRun.Open(Market.Run(temp.Path, Market.Of(5, budget: budget)));
        CertifiedPath path = CertifiedPath.Of(run);
        Assert.Equal(run.Design.Lyapunov.StartValue ?? path.Values[0], path.Values[0], 1e-6 * path.Values[0]);
        Assert.All(Enumerable.Range(1, path.Values.Length - 1),
            k => Assert.InRange(path.Values[k] / path.Values[k - 1], 0, path.Decay * path.Decay));
        foreach (Frame frame in run.Digest.Steer)
            Assert.InRange(frame.Error, 0, path.ErrorBound.Value * Math.Pow(path.Decay, frame.Step) * (1 + 1e-9));

        Poles poles = Poles.Of(run.Design);
        Assert.Equal(
            Games.SpectralRadius.Of(run.Scenario.Game.Network, run.Scenario.Game.Gains()),
            poles.Open.Max(pole => pole.Magnitude), 1e-8);
        Assert.InRange(poles.Closed.Max(pole => pole.Magnitude), 0, run.Design.Decay);
    }

    [Fact]
    public void Poles_with_delays_are_the_roots_of_the_characteristic_polynomial()
    {
        static Matrix<double> Row(params double[] values) => Matrix<double>.Build.DenseOfRowArrays(values);
        var memory = new ControllerMemory(Actions: 2, Interventions: 1, Row(0.11, -0.05, 0.15), [0, 0, 0]);
        var design = new ControllerDesign(DesignMethod.Structured, new PiLaw(Kx: Row(-0.3), Kz: Row(0.2), [0], memory), [1])
        {
            Model = new([Row(0.5), Row(0.24)], [Row(0.1), Row(0.4), Row(0.7)], [0]),

        };
        Poles poles = Poles.Of(design);
        Assert.Equal([-0.3, 0.8], poles.Open.Select(pole => Math.Round(pole.Real, 9)).Order());
        Assert.Equal(6, poles.Closed.Length);
        foreach (System.Numerics.Complex s in poles.Closed)
        {
            var plant = (0.1 + (0.4 / s) + (0.7 / (s * s))) / (s - 0.5 - (0.24 / s));
            var law = (-0.3 - (0.2 / (s - 1)) + (0.11 / s) - (0.05 / (s * s))) / (1 - (0.15 / s));
            Assert.InRange((1 - (plant * law)).Magnitude, 0, 1e-9);
        }
    }
}
