namespace AgentsSim.Core.Numerics.Sdp;

public enum SdpStatus
{
    /// <summary>Primal and dual are feasible and their objectives agree, within the tolerances.</summary>
    Optimal,

    /// <summary>No x is feasible: some Y ⪰ 0 has Fᵢ•Y = 0 and F₀•Y > 0.</summary>
    PrimalInfeasible,

    /// <summary>No Y is feasible: some x has Σ xᵢFᵢ ⪰ 0 and cᵀx &lt; 0. A feasible primal is then unbounded.</summary>
    DualInfeasible,

    /// <summary>None of these could be shown. The solution is the best point seen, and its errors say how good it is.</summary>
    Inaccurate,
}

/// <summary>How far a point is from optimal, relative to the equilibrated data.</summary>
/// <param name="Primal">How far the least eigenvalue of Σ xᵢFᵢ − F₀ is below zero.</param>
/// <param name="Dual">The largest |Fᵢ•Y − cᵢ|. Y is positive definite by construction.</param>
/// <param name="Gap">
/// S•Y plus the size of what either residual adds to the duality gap, relative to the objective. Where a problem has no
/// interior, these three terms cancel in the gap itself long before the objective is right.
/// </param>
public sealed record SdpErrors(double Primal, double Dual, double Gap);

/// <summary>The solver's answer. With an infeasible status, only the status and the iterations have a meaning.</summary>
public sealed record SdpSolution(SdpStatus Status, double[] X, double Objective, double DualObjective, SdpErrors Errors)
{
    public int Iterations { get; init; }

    public bool HasPoint => Status is SdpStatus.Optimal or SdpStatus.Inaccurate && double.IsFinite(Objective + DualObjective);
}
