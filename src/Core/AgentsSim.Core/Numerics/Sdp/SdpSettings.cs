namespace AgentsSim.Core.Numerics.Sdp;

/// <summary>When the solver stops. Errors are relative, and defined by <see cref="SdpErrors"/>.</summary>
public sealed record SdpSettings
{
    /// <summary>The primal error that the solver aims at: how well x meets the constraints.</summary>
    public double FeasibilityTolerance { get; init; } = 1e-8;

    /// <summary>The dual error and the gap that it aims at: how close x is to the best.</summary>
    public double OptimalityTolerance { get; init; } = 1e-8;

    /// <summary>
    /// When rounding ends all progress first, the best point is still optimal within this many tolerances. When it only makes
    /// the steps much slower, the solver stops at a tenth of that.
    /// </summary>
    public double Leniency { get; init; } = 1000;

    /// <summary>An objective smaller than this, and than the data suggest, is measured against the lesser of the two.</summary>
    public double LeastObjective { get; init; } = 1;

    /// <summary>
    /// A ray proves infeasibility if it shows that any feasible point is over 1/this times the size of the data.
    /// </summary>
    public double RayTolerance { get; init; } = 1e-12;

    /// <summary>The same, when rounding ends all progress first.</summary>
    public double ReducedRayTolerance { get; init; } = 1e-8;

    /// <summary>Well-posed problems take 10 to 40 iterations, those without an interior up to 80.</summary>
    public int MostIterations { get; init; } = 150;

    /// <summary>Progress has ended when nothing has improved by a tenth in this many iterations.</summary>
    public int Patience { get; init; } = 10;
}
