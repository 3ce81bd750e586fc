namespace AgentsSim.Core.Numerics.Sdp;

/// <summary>A change of the point. S and Y are in the scaled coordinates.</summary>
internal sealed record Direction(double[] X, double[] S, double[] Y, double Tau, double Kappa);

/// <summary>
/// The solver's point. With A(x) = Σ xᵢFᵢ, it is led to a solution of A(x) − τF₀ = S, A*(Y) = τc and F₀•Y − cᵀx = κ, with
/// S, Y, τ, κ ⪰ 0. If τ stays positive, (x, Y)/τ is optimal. If κ does, x or Y is a ray that proves infeasibility.
/// </summary>
internal sealed class Embedding
{
    public Embedding(SdpProblem problem)
    {
        Cost = problem.Cost;
        Scales = Equilibration.Of(problem);
        Cones = new ConeProduct(problem, Scales);
        X = new double[Cost.Length];
        Kappa = Scales.Primal * Scales.Dual;
        Measure();
    }

    public double[] Cost { get; }

    public Equilibration Scales { get; }

    /// <summary>Holds S and Y, as the scaling that maps both to one diagonal matrix Λ.</summary>
    public ConeProduct Cones { get; }

    public double[] X { get; }

    public double Tau { get; private set; } = 1;

    public double Kappa { get; private set; }

    public double[] Lambda { get; private set; } = [];

    /// <summary>A(x) − τF₀ − S, scaled.</summary>
    public double[] PrimalResidual { get; private set; } = [];

    /// <summary>τc − A*(Y).</summary>
    public double[] DualResidual { get; private set; } = [];

    /// <summary>F₀•Y, then A*(Y).</summary>
    public double[] DualProducts { get; private set; } = [];

    /// <summary>The mean of the complementary products.</summary>
    public double Mu => (Spans.Dot(Lambda, Lambda) + Tau * Kappa) / (Cones.Degree + 1);

    public double DistanceToBoundary(Direction direction)
    {
        double inCones = Math.Min(Cones.SteepestFall(direction.S), Cones.SteepestFall(direction.Y));
        double fall = Math.Min(inCones, Math.Min(direction.Tau / Tau, direction.Kappa / Kappa));
        return fall >= 0 ? double.PositiveInfinity : -1 / fall;
    }

    /// <summary>False if rounding spoiled the step. The point must not be used after that.</summary>
    public bool Move(double step, Direction direction)
    {
        if (!(step > 0) || !Cones.Move(Spans.Sum(1, Lambda, step, direction.S), Spans.Sum(1, Lambda, step, direction.Y)))
            return false;
        Spans.Add(X, step, direction.X);
        Tau += step * direction.Tau;
        Kappa += step * direction.Kappa;
        Measure();
        return true;
    }

    private void Measure()
    {
        Lambda = Cones.Lambda();
        PrimalResidual = Spans.Sum(1, Cones.Combine(X, -Tau), -1, Lambda);
        DualProducts = Cones.Products(Lambda);
        DualResidual = Spans.Sum(Tau, Cost, -1, DualProducts.AsSpan(1));
    }
}
