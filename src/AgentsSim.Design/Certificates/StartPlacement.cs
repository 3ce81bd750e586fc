namespace AgentsSim.Design.Certificates;

/// <summary>
/// The z(0) that puts a start deepest inside a design's region, z* and the value δᵀX⁻¹δ that the start then has.
/// </summary>
internal sealed record StartPlacement(double[] Z0, double[] ZStar, double Value)
{
    /// <summary>
    /// Uses the design's gains, X, u* and memory. With <paramref name="uStarErrors"/>, which leave z* uncertain, the value
    /// is the worst that they allow. Null if Kz is singular or X is not positive definite.
    /// </summary>
    public static StartPlacement? Of(ControllerDesign design, double[] start, double[]? uStarErrors)
    {
        if (AgentBlocks.Of(design.X) is { } blocks)
            return blocks.Place(design, start);
        int n = design.Agents;
        double[] error = Vectors.Difference(start, design.Target), held = Dense.Multiply(design.Kx, design.Target);
        if (design.Law.Memory is { } memory)
        {
            double[] settled = memory.AtRest(design.Target, design.UStar!);
            held = Vectors.Sum(held, Dense.Multiply(memory.Gain, settled));
            error = [.. error, .. Vectors.Difference(memory.Initial, settled)];
        }
        if (LuFactor.Of(design.Kz) is not { } integral || Deepest(design.X!, n, error) is not var (deviation, value))
            return null;
        double[] zStar = integral.Solve(Vectors.Difference(design.UStar!, held));

        if (design.IsRegional && uStarErrors is not null)
        {
            if (CholeskyFactor.Of(design.X!) is not { } region)
                return null;
            MatrixView shift = MatrixView.Zeros(deviation.Length, n);
            ((MatrixView)integral.Inverse()).CopyTo(shift.RowRange(n, n));
            MatrixView effect = Dense.Gram(Dense.SolveLower(region.Lower, shift));
            double distance =
                Math.Sqrt(value) + Math.Sqrt(Vectors.Dot(uStarErrors, Vectors.AbsoluteProduct(effect, uStarErrors)));
            value = distance * distance;
        }
        return new(Vectors.Sum(zStar, deviation[n..(2 * n)]), zStar, value);
    }

    /// <summary>The state of least δᵀX⁻¹δ whose entries other than z are <paramref name="given"/>, and that value.</summary>
    public static (double[] Deviation, double Value)? Deepest(MatrixView x, int agents, double[] given)
    {
        int State(int i) => i < agents ? i : i + agents;
        MatrixView part = MatrixView.Zeros(given.Length, given.Length);
        for (int j = 0; j < given.Length; j++)
        {
            for (int i = j; i < given.Length; i++)
                part[i, j] = x[State(i), State(j)];
        }
        if (CholeskyFactor.InPlace(part)?.Solve(given) is not { } weights)
            return null;
        double[] padded = [.. weights[..agents], .. new double[agents], .. weights[agents..]];
        return (Dense.Multiply(x, padded), Vectors.Dot(given, weights));
    }
}
