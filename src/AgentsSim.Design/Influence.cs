namespace AgentsSim.Design;

/// <summary>How much each agent matters to the total of all actions, where the fitted game is at rest.</summary>
public sealed class Influence
{
    // Key players take the diagonal of an inverse, which is dense. On a larger network that would dwarf the design.
    private const int MostSparseAgents = 2000;

    private const int MostSteps = 500;

    // Beyond this, rounding decides whether the game has an equilibrium at all.
    private const double MostAmplified = 1e10;

    private Influence(double[] multiplier, double[] keyPlayer)
    {
        Multiplier = multiplier;
        KeyPlayer = keyPlayer;
    }

    /// <summary>What a unit of subsidy to each agent adds to the total. A unit of tax takes as much away.</summary>
    public double[] Multiplier { get; }

    /// <summary>
    /// What each agent's removal takes from the total at u = 0, its own action included. NaN if the others then have no single
    /// equilibrium or meet a bound, and on a declared network of more than 2,000 agents.
    /// </summary>
    public double[] KeyPlayer { get; }

    /// <summary>Null unless the whole game was fitted, and has one equilibrium at u = 0, within its bounds.</summary>
    public static Influence? Of(ControllerDesign design) =>
        (design.Model ?? design.ModelAtRest) is { } model ? Of(model, design.Taxes ? -1 : 1, design.Bounds) : null;

    /// <summary>Null unless the estimate has d and the couplings, and they give one equilibrium.</summary>
    public static Influence? Of(ParameterEstimate estimate)
    {
        if (estimate is not { D: { } d, Coupling: { } rows })
            return null;
        double[] slopes = Vectors.Reciprocals(estimate.Q);
        Matrix<double> coupling = Matrices.Scaled(CreateMatrix.DenseOfRowArrays(rows), slopes, null);
        double[] constant = Vectors.Of(d.Length, agent => slopes[agent] * d[agent]);
        return Of(new FittedModel([coupling], [CreateMatrix.DiagonalOfDiagonalArray(slopes)], constant), sign: 1, bounds: null);
    }

    // At rest all lags are equal, so (I − M)x = c + Bu, where M and B are the sums of their lags.
    private static Influence? Of(FittedModel model, int sign, ActionBounds? bounds)
    {
        int agents = model.Constant.Length;
        Matrix<double> coupling = model.ActionLags.Aggregate((sum, lag) => sum + lag);
        Matrix<double> response = model.InterventionLags.Aggregate((sum, lag) => sum + lag);
        if (agents > MostSparseAgents && !coupling.Storage.IsDense)
            return bounds is null ? MultipliersAlone(CompressedRows.Of(coupling), CompressedRows.Of(response), sign) : null;
        if (LuFactor.InPlace(Matrices.Shifted(Matrices.Scaled(InFull(coupling), -1), 1)) is not { } factor)
            return null;

        // Column n is what a unit of agent n's subsidy does to every action.
        MatrixView effects = Matrices.Scaled(InFull(response), sign);
        double direct = Spans.Largest(effects.Data);
        factor.SolveInPlace(effects);
        double[] rest = factor.Solve(model.Constant);
        if (!(Spans.Largest(effects.Data) < MostAmplified * direct) || !IsWithin(bounds, rest, removed: null))
            return null;
        double[] multipliers = Dense.Multiply(effects.T, Vectors.Of(agents, _ => 1));
        return new(multipliers, Vectors.Of(agents, agent => multipliers[agent] * RemovingTax(agent, effects, rest, bounds)));
    }

    // To the others, an agent's removal is the same as the tax that brings its action to 0.
    private static double RemovingTax(int agent, MatrixView effects, double[] rest, ActionBounds? bounds)
    {
        if (!(Math.Abs(effects[agent, agent]) * MostAmplified > Spans.Largest(effects.Column(agent))))
            return double.NaN;
        double tax = rest[agent] / effects[agent, agent];
        return bounds is null || IsWithin(bounds, Spans.Sum(1, rest, -tax, effects.Column(agent)), agent) ? tax : double.NaN;
    }

    private static bool IsWithin(ActionBounds? bounds, double[] actions, int? removed) => bounds is null
        || Enumerable.Range(0, actions.Length).All(agent => agent == removed || bounds.Room(agent, actions[agent]) >= 0);

    private static Matrix<double> InFull(Matrix<double> matrix) =>
        matrix.Storage.IsDense ? matrix : CompressedRows.Of(matrix).ToDense();

    // 1ᵀ(I − M)⁻¹B takes one sparse solve.
    private static Influence? MultipliersAlone(CompressedRows coupling, CompressedRows response, int sign)
    {
        static LinearMap IdentityLess(Func<double[], double[]> product) => (vector, result) =>
        {
            vector.CopyTo(result, 0);
            Spans.Add(result, -1, product(vector));
        };
        LinearMap transposed = IdentityLess(coupling.TransposedTimes);
        double[] ones = Vectors.Of(coupling.Size, _ => 1);
        double[]? reach = SparseSolvers.StabilizedBiconjugateGradients(transposed, ones, MostSteps)
            ?? SparseSolvers.NormalEquations(transposed, IdentityLess(coupling.Times), ones, MostSteps);
        return reach is null
            ? null
            : new(Vectors.Scaled(response.TransposedTimes(reach), sign), Vectors.Of(coupling.Size, _ => double.NaN));
    }
}
