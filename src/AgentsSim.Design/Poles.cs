using System.Numerics;
using MathNet.Numerics;

namespace AgentsSim.Design;

/// <summary>The poles of the play that the regulator fitted.</summary>
public sealed class Poles
{
    private Poles(Complex[] open, Complex[] closed) => (Open, Closed) = (open, closed);

    /// <summary>Of the game left alone.</summary>
    public Complex[] Open { get; }

    /// <summary>Under the controller, while nothing saturates.</summary>
    public Complex[] Closed { get; }

    /// <summary>
    /// Null without a fitted model, or for more than <paramref name="mostStates"/> states: the cost is their cube.
    /// </summary>
    public static Poles? Of(ControllerDesign design, int mostStates = 2000)
    {
        if (design.Model is not { } model)
            return null;
        int n = design.Agents;
        int rememberedActions = design.Law.Memory?.Actions ?? 0;
        int rememberedInterventions = design.Law.Memory?.Interventions ?? 0;
        int pastActions = Math.Max(rememberedActions, model.ActionLags.Length - 1);
        int pastInterventions = Math.Max(rememberedInterventions, model.InterventionLags.Length - 1);
        if ((long)n * (2 + pastActions + pastInterventions) > mostStates)
            return null;

        // The state is x(k) … x(k − pastActions), then u(k − 1) … u(k − pastInterventions), then z.
        int sumsAt = n * (1 + pastActions + pastInterventions);
        int InterventionsAt(int lag) => n * (pastActions + lag);
        Matrix<double> identity = Matrix<double>.Build.DenseIdentity(n);
        Matrix<double> loop = Matrix<double>.Build.Dense(sumsAt + n, sumsAt + n), law = Matrix<double>.Build.Dense(n, sumsAt + n);
        for (int lag = 0; lag < model.ActionLags.Length; lag++)
            loop.SetSubMatrix(0, n * lag, model.ActionLags[lag]);
        for (int lag = 1; lag <= pastActions; lag++)
            loop.SetSubMatrix(n * lag, n * (lag - 1), identity);
        Matrix<double> alone = loop.SubMatrix(0, n * model.ActionLags.Length, 0, n * model.ActionLags.Length);

        law.SetSubMatrix(0, 0, design.Kx);
        law.SetSubMatrix(0, sumsAt, design.Kz);
        for (int block = 0; block < rememberedActions + rememberedInterventions; block++)
        {
            int column = block < rememberedActions ? n * (block + 1) : InterventionsAt(block - rememberedActions + 1);
            law.SetSubMatrix(0, column, design.Law.Memory!.Gain.SubMatrix(0, n, n * block, n));
        }
        for (int lag = 1; lag < model.InterventionLags.Length; lag++)
            loop.SetSubMatrix(0, InterventionsAt(lag), model.InterventionLags[lag]);
        Matrix<double> response = Matrix<double>.Build.DenseOfMatrix(model.InterventionLags[0]);
        Dense.MultiplyAdd(((MatrixView)loop).RowRange(0, n), 1, response, law);
        for (int lag = 1; lag <= pastInterventions; lag++)
            loop.SetSubMatrix(InterventionsAt(lag), lag == 1 ? 0 : InterventionsAt(lag - 1), lag == 1 ? law : identity);
        for (int agent = 0; agent < n; agent++)
            (loop[sumsAt + agent, agent], loop[sumsAt + agent, sumsAt + agent]) = (-1, 1);
        return Eigenvalues(alone) is { } open && Eigenvalues(loop) is { } closed ? new(open, closed) : null;
    }

    private static Complex[]? Eigenvalues(Matrix<double> matrix)
    {
        if (!Array.TrueForAll(matrix.AsColumnMajorArray(), double.IsFinite))
            return null;
        try
        {
            return [.. matrix.Evd(Symmetricity.Asymmetric).EigenValues];
        }
        catch (NonConvergenceException)
        {
            return null;
        }
    }
}
