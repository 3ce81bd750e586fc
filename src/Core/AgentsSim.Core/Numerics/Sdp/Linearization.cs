namespace AgentsSim.Core.Numerics.Sdp;

/// <summary>
/// Newton's equations of the embedding at one point, in scaled coordinates, for a centering σ and γ = 1 − σ:
/// <code>
/// A(dx) − dτ F₀ − dS = −γ r_primal        Λ ∘ (dS + dY) = σμI − Λ² − (the predictor's dS ∘ dY)
/// dτ c − A*(dY)      = −γ r_dual          κ dτ + τ dκ   = σμ − τκ − (the predictor's dτ dκ)
/// F₀•dY − cᵀdx − dκ  = −γ r_gap
/// </code>
/// The scaled F₀ grows without bound and would cancel against A(dx). So dx is sought as dx′ + θx with θ = dτ/τ, which
/// leaves only terms of the size of Λ.
/// </summary>
internal sealed class Linearization
{
    private readonly Embedding point;
    private readonly NewtonSystem system;

    // A(x) − τF₀, and what each unit of θ adds to dx′ and dY.
    private readonly double[] slack, xPerTheta, yPerTheta;

    public Linearization(Embedding point, NewtonSystem system)
    {
        (this.point, this.system) = (point, system);
        slack = Spans.Sum(1, point.Lambda, 1, point.PrimalResidual);
        (xPerTheta, yPerTheta) = system.Solve(Spans.Sum(-2, point.Lambda, -1, point.PrimalResidual), point.DualResidual);
        Spans.Add(yPerTheta, 1, point.Lambda);
    }

    public Direction Solve(double centering, Direction? predictor)
    {
        double gamma = 1 - centering, target = centering * point.Mu, tauKappa = point.Tau * point.Kappa;
        double[] sum = predictor is null ? new double[slack.Length] : point.Cones.Correction(target, predictor.S, predictor.Y);
        Spans.Add(sum, -1, point.Lambda);
        double scalarSum = target - tauKappa - (predictor is null ? 0 : predictor.Tau * predictor.Kappa);

        double[] right = Spans.Sum(1, sum, -gamma, point.PrimalResidual), products = [.. point.DualResidual];
        Spans.Scale(products, gamma);
        (double[] dx, double[] dy) = system.Solve(right, products);

        double costChange = Spans.Dot(yPerTheta, right) - Spans.Dot(yPerTheta, dy);
        double theta = (scalarSum + gamma * (Spans.Dot(point.Lambda, slack) + tauKappa) + Spans.Dot(slack, dy) + costChange)
            / (Spans.Dot(yPerTheta, yPerTheta) + tauKappa);
        Spans.Add(dx, theta, xPerTheta);
        Spans.Add(dx, theta, point.X);
        Spans.Add(dy, theta, yPerTheta);
        return new(dx, Spans.Sum(1, sum, -1, dy), dy, theta * point.Tau, (scalarSum - theta * tauKappa) / point.Tau);
    }
}
