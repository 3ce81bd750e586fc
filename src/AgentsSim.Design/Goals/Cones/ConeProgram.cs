namespace AgentsSim.Design.Goals;

/// <summary>Factor·(linear form number <c>Form</c>) ≤ Level.</summary>
internal readonly record struct Halfspace(int Form, double Factor, double Level);

/// <summary>‖Map·y − Centre‖ ≤ 1, for a square map whose Gram matrix is at hand.</summary>
internal sealed record Ball(MatrixView Map, MatrixView Gram, double[] Centre);

/// <summary>
/// Minimize ½yᵀPy + qᵀy over halfspaces and balls, for a positive semidefinite P. In conic form that is Ay + s = b, with one
/// entry of s for each halfspace, and a second-order cone for each ball.
/// </summary>
/// <param name="Curvature">P.</param>
/// <param name="Cost">q.</param>
/// <param name="Rows">The linear forms are the variables themselves, and then these rows.</param>
/// <param name="Halfspaces">The first constraints.</param>
/// <param name="Balls">The constraints after those.</param>
internal sealed record ConeProgram(MatrixView Curvature, double[] Cost, MatrixView Rows, Halfspace[] Halfspaces, Ball[] Balls)
{
    public int Variables => Cost.Length;

    public int Constraints => Halfspaces.Length + Balls.Length;

    /// <summary>The length of s.</summary>
    public int Length => Halfspaces.Length + (Balls.Length * (Variables + 1));

    /// <summary>The entries of s that belong to a constraint.</summary>
    public Range ConeOf(int constraint)
    {
        if (constraint < Halfspaces.Length)
            return constraint..(constraint + 1);
        int start = Halfspaces.Length + ((constraint - Halfspaces.Length) * (Variables + 1));
        return start..(start + Variables + 1);
    }

    /// <summary>b.</summary>
    public double[] Levels() => [.. Halfspaces.Select(each => each.Level), .. Balls.SelectMany(ball => ball.Centre.Prepend(1))];

    /// <summary>Ay.</summary>
    public double[] Times(double[] y)
    {
        double[] forms = [.. y, .. Dense.Multiply(Rows, y)];
        IEnumerable<double> ofBalls = Balls.SelectMany(ball => Dense.Multiply(ball.Map, y).Prepend(0));
        return [.. Halfspaces.Select(each => each.Factor * forms[each.Form]), .. ofBalls];
    }

    /// <summary>Aᵀz.</summary>
    public double[] TransposedTimes(double[] z)
    {
        double[] onForms = new double[Variables + Rows.Rows];
        foreach ((int index, Halfspace halfspace) in Halfspaces.Index())
            onForms[halfspace.Form] += halfspace.Factor * z[index];
        double[] product = Vectors.Sum(onForms[..Variables], Dense.Multiply(Rows.T, onForms.AsSpan(Variables)));
        foreach ((int index, Ball ball) in Balls.Index())
            Spans.Add(product, 1, Dense.Multiply(ball.Map.T, z.AsSpan(ConeOf(Halfspaces.Length + index))[1..]));
        return product;
    }

    /// <summary>
    /// Factors P + Σ w·aaᵀ over the halfspaces + Σ (w·Gram + vvᵀ) over the balls, with <paramref name="ridge"/> added to the
    /// diagonal, and as much more as rounding calls for. Null if a number is not finite.
    /// </summary>
    /// <param name="weights">w, for each constraint.</param>
    /// <param name="normals">v, for each ball.</param>
    /// <param name="ridge">Keeps directions that nothing restricts from making the matrix singular.</param>
    /// <param name="cancel">Stops the factoring.</param>
    public CholeskyFactor? Factor(double[] weights, double[][] normals, double ridge, CancellationToken cancel)
    {
        double[] onForms = new double[Variables + Rows.Rows];
        foreach ((int index, Halfspace halfspace) in Halfspaces.Index())
            onForms[halfspace.Form] += weights[index] * halfspace.Factor * halfspace.Factor;
        MatrixView sum = Curvature.Copy();
        Matrices.AddToDiagonal(sum, onForms[..Variables]);
        if (Rows.Rows > 0)
            Product.AddLower(sum, 1, Rows.T, Dense.ScaleRows(onForms.AsSpan(Variables), Rows));
        foreach ((int index, Ball ball) in Balls.Index())
        {
            Spans.Add(sum.Data, weights[Halfspaces.Length + index], ball.Gram.Data);
            MatrixView normal = MatrixView.OfColumn(normals[index]);
            Product.AddLower(sum, 1, normal, normal.T);
        }
        for (double share = 1e-15; share < 1e-3; share *= 100)
        {
            MatrixView shifted = sum.Copy();
            for (int i = 0; i < Variables; i++)
                shifted[i, i] += ridge + (share * Math.Abs(sum[i, i]));
            if (CholeskyFactor.InPlace(shifted, cancel) is { } factor)
                return factor;
        }
        return null;
    }
}
