namespace AgentsSim.Design.Identification;

/// <summary>A fitted game whose agents each revise by a known chance, independently, and hear at once.</summary>
internal sealed record RandomRevisionModel(
    DesignRequest Request, ResponseRows Rows, double[] Chances, double[] Inertias) : IIdentifiedModel
{
    public SteadyStateInput SteadyStateInput => Rows.SteadyStateInput;

    // Under a budget the certificate gives only a probability, wherever play starts.
    public bool StartIsKnown => false;

    /// <summary>Null unless the regulator was told the chances, and the log determines the game.</summary>
    public static RandomRevisionModel? Gather(DesignRequest request)
    {
        if (request.Options is not { Timing: { Chances: { } chances } timing, Bounds: null, MaxDelay: 0 })
            return null;
        double[] Each(double[] values) => Vectors.Of(request.Agents, n => values[values.Length == 1 ? 0 : n]);
        ResponseRows? fitted = timing.WhileProbing ? ResponseRows.OfDelayed(request) : ResponseRows.OfLockStep(request);
        return fitted is { Obstacle: null } rows
            ? new(request, rows, Each(chances), Each(timing.Inertias ?? [0]))
            : null;
    }

    /// <summary>The rows gₙ: an agent that revises moves by gₙ·δ, for δ = [x − x*; z − z*].</summary>
    public MatrixView Steps(MatrixView gain)
    {
        int n = Request.Agents;
        MatrixView steps = Matrices.Scaled(gain, Rows.Slopes, null);
        ((MatrixView)Matrices.Sum(steps.ColumnRange(0, n), Matrices.Shifted(Rows.Coupling, -1))).CopyTo(steps.ColumnRange(0, n));
        return Matrices.Scaled(steps, Vectors.Of(n, agent => 1 - Inertias[agent]), null);
    }

    /// <summary>Ā, the mean closed loop.</summary>
    public static Matrix<double> MeanLoop(MatrixView steps, double[] chances)
    {
        Matrix<double> rows = Matrices.Scaled(steps, chances, null);
        Matrices.AddToDiagonal(rows, Vectors.Of(chances.Length, _ => 1));
        return Plant.WithIntegrator(rows, MatrixView.Zeros(chances.Length, chances.Length)).A;
    }

    /// <summary>Σ pₙ(1 − pₙ)Πₙₙ gₙᵀgₙ: what chance adds to the next round's expected value.</summary>
    public static Matrix<double> Variance(MatrixView steps, double[] chances, MatrixView cost) => Dense.Gram(
        Matrices.Scaled(steps, Vectors.Of(chances.Length, n => Math.Sqrt(chances[n] * (1 - chances[n]) * cost[n, n])), null));

    public Verdict Check(ControllerDesign design)
    {
        Request.Report("checking the certificate");
        return Verdict.Of(MeanSquareCertificate.Flaw(design, this)
            ?? Claims.SteadyStateFlaw(design, Request, SteadyStateInput, noisy: design.NoiseBound > 0)
            ?? Claims.StartFlaw(design, Request, SteadyStateInput) ?? Diagnostics.Flaw(design, null, null, () => null));
    }
}
