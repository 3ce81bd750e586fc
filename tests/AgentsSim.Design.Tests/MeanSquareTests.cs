using AgentsSim.Design.Tests.Support;
using CsCheck;

namespace AgentsSim.Design.Tests;

public class MeanSquareTests
{
    [Fact]
    public void The_certified_decay_bounds_the_exact_mean_square_radius_of_an_unstable_game() =>
        Gen.Select(Gen.Double[0.2, 0.95], Gen.Double[1.1, 2], Gen.Int[1, 1000], Gen.Int[0, 7])
            .SampleSeeded((chance, radius, seed, kind) =>
        {
            var play =
                new RandomPlay(KnownGame.Random(3, radius, seed), Revising(chance, (kind & 1) * 0.4, always: (kind & 2) > 0));
            (ControllerDesign design, ProbeLog log) = play.Design(new() { Budget = kind >= 4 ? play.Game.Budget(20) : null });
            ControllerDesign idle = design.WithLaw(law => law with { Kx = 0 * law.Kx, Kz = 8 * law.Kz });
            double exact = Math.Sqrt(play.MeanSquareRadius(design));

            Assert.IsType<MeanSquareCertificate>(design.Certificate);
            Assert.Null(Designer.Verify(design, log).Reason);
            Assert.InRange(exact, 0, design.Decay);
            Assert.Equal(kind < 4, design.StartCertified);
            Assert.All([design with { Decay = 0.999 * exact }, idle], edited =>
                Assert.Contains("mean-square inequality", Designer.Verify(edited, log).Reason, StringComparison.Ordinal));
        }, count: 24);

    [Fact]
    public void Under_a_budget_play_stays_unsaturated_at_least_as_often_as_promised()
    {
        var play = new RandomPlay(KnownGame.UnstableFirms, Revising(0.6, 0, always: false));
        var options = new DesignOptions { Budget = play.Game.Budget(8), Start = [.. play.Game.Target.Select(x => x + 3)] };
        (ControllerDesign design, ProbeLog log) = play.Design(options);
        double value = design.Lyapunov.StartValue.Value;

        int kept = Enumerable.Range(0, 200).Count(seed =>
        {
            (IController controller, double most) = (design.CreateController(), 0);
            double[] Intervene(double[] x)
            {
                double[] u = controller.Intervene(x);
                most = Math.Max(most, u.Max(Math.Abs));
                return u;
            }
            return play.Play(design.Start, seed, Intervene).Take(2000).Any(x => play.Game.RelativeError(x) < 1e-4) && most < 8;
        });

        Assert.InRange(value, 0.01, 0.9);
        Assert.InRange(kept, 200 * (1 - value), 200);
        Assert.Contains($"that is {Math.Floor(100 * (1 - value))}%", design.Statement.Guarantees[0], StringComparison.Ordinal);
        Assert.Contains("saturate", Designer.Verify(design.WithProof(proof => proof with { X = 1.01 * proof.X }), log).Reason,
            StringComparison.Ordinal);
    }

    private static TimingBounds Revising(double chance, double inertia, bool always) =>
        new() { Activation = chance, Inertia = inertia, Chances = [chance], Inertias = [inertia], WhileProbing = always };
}
