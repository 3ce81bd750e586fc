using AgentsSim.Design.Tests.Support;
using MathNet.Numerics.LinearAlgebra;

namespace AgentsSim.Design.Tests;

public class VerifyTests
{
    private static readonly KnownGame Game = KnownGame.UnstableFirms;
    private static readonly ProbeLog Log = Game.Probe(guard: 1000);
    private static readonly ControllerDesign Free = Designer.Design(Log, Game.Target);
    private static readonly ControllerDesign Limited = Designer.Design(Log, Game.Target, new() { Budget = Game.Budget(8) });

    private static readonly Dictionary<string, (Func<ControllerDesign> Tampered, string Reason)> Changes = new()
    {
        ["kx"] = (() => Free.WithLaw(law => law with { Kx = Moved(Free.Kx, 0, 1, 1) }), "inequality of Theorem 1"),
        ["kx a little"] = (() => Free.WithLaw(law => law with { Kx = Moved(Free.Kx, 0, 1, 1e-4) }), "z0 of agent 1"),
        ["kz"] = (() => Limited.WithLaw(law => law with { Kz = 1.5 * Limited.Kz }), "sector inequality"),
        ["no gains"] = (() => Free.WithLaw(law => law with { Kx = 0 * Free.Kx, Kz = 0 * Free.Kz }), "inequality of Theorem 1"),
        ["gains not finite"] =
            (() => Free.WithLaw(law => law with { Kz = Moved(Free.Kz, 2, 2, double.NaN) }), "gains are not finite"),
        ["X asymmetric"] = (() => Free.WithProof(proof => proof with { X = Moved(Free.X, 0, 7, 1e-3) }), "symmetric"),
        ["X negative"] = (() => Free.WithProof(proof => proof with { X = -Free.X }), "X is not positive definite"),
        ["X zero"] = (() => Free.WithProof(proof => proof with { X = 0 * Free.X }), "X is not positive definite"),
        ["X round"] =
            (() => Free.WithProof(proof => proof with { X = CreateMatrix.DenseIdentity<double>(10) }), "inequality of Theorem 1"),
        ["X missing"] = (() => Free.WithProof(proof => proof with { X = null }), "X is not"),
        ["the region"] =
            (() => Limited.WithProof(proof =>
                proof with { X = 1.01 * Limited.X, Z = 1.01 * Limited.Z, S = Times(Limited.S, 1.01) }), "budget inequality"),
        ["Z"] = (() => Limited.WithProof(proof => proof with { Z = 0.5 * Limited.Z }), "sector inequality"),
        ["S"] = (() => Limited.WithProof(proof => proof with { S = Times(Limited.S, 100) }), "sector inequality"),
        ["S negative"] = (() => Limited.WithProof(proof => proof with { S = Times(Limited.S, -1) }), "positive"),
        ["rho larger"] = (() => Limited.WithProof(proof => proof with { Rho = Times(Limited.Rho, 1.0001) }), "rho of agent 1"),
        ["rho smaller"] = (() => Limited.WithProof(proof => proof with { Rho = Times(Limited.Rho, 0.99) }), "budget inequality"),
        ["eta"] = (() => Limited.WithProof(proof => proof with { Eta = 1.001 * Limited.Eta }), "eta exceeds"),
        ["decay faster"] = (() => Limited with { Decay = 0.89 }, "sector inequality"),
        ["decay above 1"] = (() => Free with { Decay = 1.2 }, "decay"),
        ["u_star"] = (() => Free with { UStar = Times(Free.UStar, 1 + 1e-6) }, "u_star of agent 1"),
        ["z0"] = (() => Limited.WithLaw(law => law with { Z0 = new double[5] }), "z0 of agent 1"),
        ["z_star"] = (() => Limited.WithProof(proof => proof with { ZStar = Limited.Z0 }), "z_star of agent 1"),
        ["eta without a budget"] = (() => Free.WithProof(proof => proof with { Eta = 1e9 }), "no eta"),
        ["start_value"] = (() => Limited.WithProof(proof => proof with { StartValue = proof.StartValue / 2 }), "start_value"),
        ["margins"] = (() => Free with { LazyMargins = new(new DelayMargins(9, 9, 9)) }, "margins"),
        ["model"] =
            (() => Free with { Model = new([0.5 * Free.Model.ActionLags[0]], Free.Model.InterventionLags, Free.Model.Constant) },
                "model"),
        ["method"] = (() => Free with { Method = DesignMethod.Diagonal }, "methods"),
        ["residual"] = (() => Free with { Residual = 0.1 }, "residual"),
        ["u_star_error"] = (() => Free with { UStarError = new double[5] }, "u_star_error"),
        ["X beyond floating point"] =
            (() => Free.WithProof(proof => proof with { X = 1e-320 * proof.X }), "X is not positive definite"),
        ["the timing"] = (() => Free with { Timing = Free.Timing with { NeighborDelay = new(0, 3) } }, "timing"),
        ["the target"] = (() => Free with { Target = Times(Free.Target, 1.01) }, "u_star of agent 1"),
        ["the budget"] = (() => Limited with { Budget = Game.Budget(7.9) }, "rho of agent 1"),
        ["the theorem"] = (() => Free with { Budget = Game.Budget(8) }, "Theorem 1 is for"),
        ["the start's claim"] = (
            () => Designer.Design(Log, Game.Target, new() { Budget = Game.Budget(8), Start = [500, 0, 0, 0, 0] })
                with
            { StartCertified = true },
            "outside the region"),
    };

    public static TheoryData<string> ChangeNames() => [.. Changes.Keys];

    [Fact]
    public void Untouched_designs_hold_on_their_own_log_and_on_another_of_the_same_game()
    {
        ProbeLog other = Game.Probe(guard: 1000, seed: 2);

        Assert.All([Free, Limited], design => Assert.All([Log, other], log => Assert.Null(Designer.Verify(design, log).Reason)));
    }

    [Theory]
    [MemberData(nameof(ChangeNames))]
    public void A_changed_design_fails_for_the_right_reason(string change) =>
        Assert.Contains(
            Changes[change].Reason, Designer.Verify(Changes[change].Tampered(), Log).Reason, StringComparison.Ordinal);

    [Fact]
    public void A_changed_log_fails()
    {
        ProbeLog log = Game.Probe(guard: 1000);
        log.Episodes[0].Actions[5][2] += 1e-5;

        Assert.Contains("does not fit", Designer.Verify(Free, log).Reason, StringComparison.Ordinal);
        Assert.Contains("Too little data", Designer.Verify(Free, Game.Probe(10)).Reason, StringComparison.Ordinal);
        Assert.Contains("the log has 4", Designer.Verify(Free, KnownGame.Random(4).Probe()).Reason, StringComparison.Ordinal);
        Assert.False(Designer.Verify(Free, KnownGame.Random(5).Probe()).Holds);
    }

    [Fact]
    public void Calling_noisy_gains_certified_does_not_make_them_so()
    {
        ProbeLog noisy = Game.Probe(200, noise: 0.005, guard: 1000);
        ControllerDesign bounded = Designer.Design(noisy, Game.Target, new() { NoiseBound = 0.005 });

        Assert.True(Designer.Verify(bounded, noisy).Holds);
        Assert.False(Designer.Verify(Designer.Design(noisy, Game.Target) with { Certified = true }, noisy).Holds);
        Assert.False(Designer.Verify(bounded with { NoiseBound = 0.002 }, noisy).Holds);
        Assert.False(Designer.Verify(bounded with { NoiseBound = 1 }, noisy).Holds);
        Assert.False(Designer.Verify(bounded with { UStarError = Times(bounded.UStarError, 0.9) }, noisy).Holds);
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(2e-16, false)]
    [InlineData(1e-11, true)]
    public void An_inequality_that_holds_only_within_rounding_is_not_accepted(double margin, bool holds)
    {
        // With K = 0 and X = I, the inequality holds exactly when the decay exceeds 0.5.
        var plant = new Plant(0.5 * CreateMatrix.DenseIdentity<double>(2), CreateMatrix.Dense<double>(2, 1));
        Matrix<double> none = CreateMatrix.Dense<double>(1, 1);
        var design = new ControllerDesign(DesignMethod.Structured, new PiLaw(none, none, [0]), [0])
        {
            Theorem = 1,
            Decay = 0.5 + margin,
            Certificate = new LyapunovCertificate(CreateMatrix.DenseIdentity<double>(2)),
        };

        Assert.Equal(holds, Inequalities.Check(plant, null, design).Holds);
    }

    private static double[] Times(double[] values, double factor) => [.. values.Select(value => factor * value)];

    private static Matrix<double> Moved(Matrix<double> matrix, int row, int column, double by) =>
        matrix.MapIndexed((i, j, value) => (i, j) == (row, column) ? value + by : value, Zeros.Include);
}
