namespace AgentsSim.Design.Methods;

/// <summary>The theorems solved as semidefinite programs: optimal, at O(N⁶).</summary>
internal sealed class SdpMethod(ScaledGame game)
{
    private const double Strictness = 0.001;

    // When reaching for the start, the share of the earlier region that is still asked for, so that X stays well conditioned.
    private const double Kept = 0.01;

    private DesignRequest Request => game.Request;

    /// <summary>Theorem 1, with the X ⪰ I of least trace.</summary>
    public Candidate? Stabilize(double decay, bool againstNoise)
    {
        double rate = StructuredMethod.Tightened(decay, 10 * Strictness);
        if (againstNoise)
        {
            return RobustLmis.Solve(game.Plant, game.Noise(), null, rho: null, rate, Request) is var (x, low, multiplier)
                ? game.Stabilized(DesignMethod.Sdp, decay, x, Matrices.Scaled(low, -1), multiplier)
                : null;
        }
        return StabilizingGain.Solve(game.Plant.A, game.Plant.B, rate, Request.Progress, Request.Cancel)
            is { X: { } shape, K: { } gain }
            ? game.Stabilized(DesignMethod.Sdp, decay, shape, gain)
            : null;
    }

    /// <summary>Theorem 2, with the maximal η.</summary>
    public Candidate? Enlarge(double decay, double[] rho, bool againstNoise) => Enclose(decay, rho, againstNoise, aim: null);

    /// <summary>Theorem 2, stretched towards the start. An earlier X shows where the start lies best.</summary>
    public Candidate? ReachForStart(double decay, double[] rho, bool againstNoise, Matrix<double>? regionSoFar)
    {
        MatrixView earlier = regionSoFar is null ? MatrixView.Identity(game.Plant.States) : game.Scale(regionSoFar);
        if (StartPlacement.Deepest(earlier, Request.Agents, game.Start) is not var (deviation, value))
            return null;
        Matrix<double> aim = Matrices.Sum(Dense.Gram(MatrixView.OfColumn(deviation).T), earlier, Kept * value);
        return Enclose(decay, rho, againstNoise, Matrices.Scaled(aim, 1 / Vectors.Dot(game.Start, game.Start)));
    }

    // The region is to hold the largest multiple of the ellipsoid "aim", or of a ball.
    private Candidate? Enclose(double decay, double[] rho, bool againstNoise, Matrix<double>? aim)
    {
        double rate = StructuredMethod.Tightened(decay, Strictness);
        if (againstNoise)
        {
            return RobustLmis.Solve(game.Plant, game.Noise(), aim, rho, rate, Request) is var (robust, low, multiplier)
                ? game.Enclosed(DesignMethod.Sdp, decay, robust, low, rho, multiplier, bold: aim is not null)
                : null;
        }
        if (CholeskyFactor.Of(aim ?? MatrixView.Identity(game.Plant.States))?.Lower is not { } axes)
            return null;
        var plant = new Plant(Dense.SolveLower(axes, Dense.Times(game.Plant.A, axes)), Dense.SolveLower(axes, game.Plant.B));
        if (MaximalRegion.Solve(plant.A, plant.B, rho, rate, Request.Progress, Request.Cancel) is not { X: { } x, Z: { } z }
            || CholeskyFactor.Of(x)?.Solve(z.T()) is not { } gain)
        {
            return null;
        }
        MatrixView shape = Matrices.Congruence(x, axes.T), lowGain = Dense.SolveUpper(axes.T, gain).T();
        return game.Enclosed(DesignMethod.Sdp, decay, shape, lowGain, rho, multiplier: null, bold: aim is not null);
    }
}
