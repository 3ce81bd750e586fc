using AgentsSim.Core.Numerics;
using AgentsSim.Core.Numerics.Kernels;
using AgentsSim.Design.Tests.Support;
using MathNet.Numerics.LinearAlgebra;

namespace AgentsSim.Design.Tests;

/// <summary>The shortcuts that only large games take.</summary>
[Trait("Speed", "Slow")]
public class LargeGameTests
{
    private const int Agents = SizeLimits.MostAgentsWithoutShortcuts + 1;

    private static readonly KnownGame Game = KnownGame.Random(Agents);
    private static readonly ProbeLog Log = Game.Probe();

    [Theory]
    [InlineData(0.8, false)]
    [InlineData(0.8, true)]
    [InlineData(1.2, false)]
    [InlineData(1.2, true)]
    public void A_design_holds_for_the_true_game_and_passes_the_check_without_shortcuts(double radius, bool budget)
    {
        KnownGame game = KnownGame.Random(Agents, radius);
        ProbeLog log = game.Probe(guard: 1000);
        var options = new DesignOptions { Budget = budget ? game.Budget(8) : null };
        ControllerDesign design = Designer.Design(log, game.Target, options);

        game.Confirms(design);
        Assert.True(design.StartCertified);
        Assert.Equal(0, design.Model!.InterventionLags[0][0, 1]);
        Assert.Null(LockStepModel.Gather(Request(log, game, options)).Check(design).Reason);
        Assert.Null(Designer.Verify(design, log).Reason);
    }

    [Fact]
    public void A_design_made_without_shortcuts_verifies_and_a_spoiled_one_does_not()
    {
        DesignRequest request = Request(Log, Game, new() { Budget = Game.Budget(8) });
        ControllerDesign design = LockStepDesigner.Design(LockStepModel.Gather(request));

        Assert.Null(Designer.Verify(design, Log).Reason);
        Assert.Contains("does not hold on the data", Designer.Verify(design with { Decay = 0.89 }, Log).Reason);
    }

    [Theory]
    [InlineData(0.8, false)]
    [InlineData(1.5, true)]
    public void The_plants_of_the_shortcut_include_all_that_the_papers_data_allow(double radius, bool illConditioned)
    {
        KnownGame game = KnownGame.Random(Agents, radius);
        DesignRequest request = Request(game.Probe(guard: 1e7), game, new());
        (Plant quick, Uncertainty wide) = LockStepModel.GatherQuickly(request).Possible!.Value;
        (Plant exact, Uncertainty narrow) = LockStepModel.Gather(request).Possible!.Value;
        Matrix<double> apart = (quick.A - exact.A).Append(quick.B - exact.B);
        double[] distances = Vectors.SquaredColumnNorms(Dense.Times(wide.Factor, apart.T()));

        Assert.InRange(Spectrum.Norm(Dense.SolveLower(narrow.Factor.T, wide.Factor.T)), 0.999, 1 + 1e-6);
        Assert.Equal(illConditioned, wide.Factor.Copy().Data.SequenceEqual(narrow.Factor.Copy().Data));
        for (int n = 0; n < Agents; n++)
            Assert.InRange(Math.Sqrt(distances[n]), 1e-20, wide.Radii[n] - narrow.Radii[n]);
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(1e-11)]
    public void An_input_that_moves_another_agent_is_fitted(double effect)
    {
        List<double[]> actions = [new double[Agents]];
        foreach (double[] u in Log.Episodes[0].Interventions)
        {
            actions.Add(Game.Step(actions[^1], u));
            actions[^1][7] += effect * u[90];
        }
        var log = new ProbeLog(Log.Names, [new(actions, Log.Episodes[0].Interventions)]);
        ControllerDesign design = Designer.Design(log, Game.Target);

        Assert.True(design.Certified, design.WhyNotCertified);
        Assert.Equal(effect, design.Model!.InterventionLags[0][7, 90], 1e-13);
    }

    [Fact]
    public void An_intervention_that_only_alternates_is_still_refused()
    {
        // The fit is determined, but one row of the paper's data follows from the others.
        List<double[]> actions = [new double[Agents]], interventions = [];
        double held = Game.UStar[0];
        foreach (double[] u in Log.Episodes[0].Interventions)
        {
            interventions.Add([interventions.Count > 0 ? 2 * held - interventions[^1][0] : 1, .. u[1..]]);
            actions.Add(Game.Step(actions[^1], interventions[^1]));
        }
        var log = new ProbeLog(Log.Names, [new(actions, interventions)]);

        var refusal = Assert.Throws<DesignException>(() => Designer.Design(log, Game.Target));
        Assert.Equal(DesignFailure.UnexcitingData, refusal.Reason);
    }

    [Theory]
    [InlineData(0.8)]
    [InlineData(1.2)]
    public void The_equations_of_half_the_size_agree_with_the_whole_ones(double radius)
    {
        const double Decay = 0.9, Vanishing = 1e-9, Usual = 1e-3;
        KnownGame game = KnownGame.Random(9, radius);
        Matrix<double> a = game.A / Decay, reach = game.B * game.B.Transpose();
        Matrix<double> identity = CreateMatrix.DenseIdentity<double>(18);
        Matrix<double> Half(double epsilon) => CascadeEquations.Riccati(new(game.A, game.B), epsilon, Decay, default);
        Matrix<double> Loop(Matrix<double> p) => (identity + reach * p).Solve(a);
        static void AssertNear(Matrix<double> whole, Matrix<double> half) =>
            Assert.InRange((half - whole).FrobeniusNorm(), 0, 1e-5 * whole.FrobeniusNorm());

        Matrix<double> p = Half(Vanishing), pressure = Dense.Gram(a);
        AssertNear(MatrixEquations.RiccatiCost(a, reach, Vanishing * identity), p);
        AssertNear(MatrixEquations.Lyapunov(Loop(p), pressure), CascadeEquations.Lyapunov(Loop(p), pressure, p, Decay, default));

        // With a state weight that matters, the inequality holds with some slack in every direction.
        p = Half(Usual);
        Assert.InRange(Spectrum.Least(p - a.Transpose() * p * Loop(p)), Usual / 100, 10 * Usual);
    }

    [Fact]
    public void No_bit_depends_on_the_number_of_threads()
    {
        KnownGame game = KnownGame.Random(160);
        ProbeLog log = game.Probe();
        double[] Numbers(int threads)
        {
            ControllerDesign design = null;
            Workers.With(threads, () => design = Designer.Design(log, game.Target, new() { Budget = game.Budget(8) }));
            return [.. design.Law.Gain().Enumerate(), .. design.X!.Enumerate(), .. design.Z0, design.Eta!.Value];
        }
        Assert.True(Numbers(1).AsSpan().SequenceEqual(Numbers(5)));
    }

    private static DesignRequest Request(ProbeLog log, KnownGame game, DesignOptions options) =>
        DesignRequest.Of(log, game.Target, options, null, default);
}
