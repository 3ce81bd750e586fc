namespace AgentsSim.Design.Methods;

/// <summary>
/// Theorem 2 in O(N³). Every ellipsoid that the theorem admits solves a Riccati equation for some full input weight, so
/// the search is over that weight: it lightens it for the inputs that enlarge the region most for the budget they take.
/// </summary>
/// <param name="Plant">The open loop, in units in which a ball is the region to aim for.</param>
/// <param name="Rho">Each agent's room in the budget.</param>
/// <param name="Decay">The rate to reach.</param>
/// <param name="Epsilon">The state weight. The region is some 1/√ε times longer along modes that decay by themselves.</param>
internal sealed record RegionSearch(Plant Plant, double[] Rho, double Decay, double Epsilon)
{
    private const double StepLength = 0.15, Damping = 0.05;

    // Agents that are near their limit weigh more: for good by a small power of their load, and for now by a large one.
    private const double LastingPower = 0.2, PassingPower = 4, LeastWeight = 1e-3;

    // Two steps in a row that gain less than this end the search.
    private const double Worthwhile = 0.995;

    // A start this deep inside needs no better region.
    private const double Comfortable = 0.7;

    public Disturbance? Disturbance { get; init; }

    /// <summary>The start's deviation in all states but z. If it is given, the aim is to cover it instead of a ball.</summary>
    public double[]? Start { get; init; }

    /// <summary>
    /// The best of up to <paramref name="steps"/> Riccati solutions, and its shortfall: 1/η, or the start's value.
    /// </summary>
    public (LowGain Low, double Shortfall)? Run(
        Matrix<double> inputScale, int steps, Action<int> onStep, CancellationToken cancel)
    {
        (LowGain Low, double Shortfall)? best = null;
        double[] weights = Vectors.Of(Plant.Agents, _ => 1);
        for (int step = 0, idle = 0; step < steps && idle < 2; step++)
        {
            onStep(step);
            if (LowGain.Of(Plant, Disturbance, inputScale, Epsilon, Decay, cancel) is not { } low)
            {
                // Too little effort cannot outweigh a disturbance.
                (inputScale, idle) = (Matrices.Scaled(inputScale, 2), best is null ? 0 : idle + 1);
                continue;
            }
            Matrix<double> effort = Matrices.Congruence(low.X, low.Gain.T());
            double[] loads = Vectors.Of(Plant.Agents, n => effort[n, n] / (Rho[n] * Rho[n]));
            double top = Spectrum.Greatest(low.P), heaviest = loads.Max();
            (double[] Deviation, double Value)? placed = Start is null
                ? null
                : StartPlacement.Deepest(low.X, Plant.Agents, Start);
            double shortfall = heaviest * (placed?.Value ?? top);

            idle = shortfall >= Worthwhile * best?.Shortfall ? idle + 1 : 0;
            if (best is null || shortfall < best.Value.Shortfall)
                best = (low, shortfall);
            if (step == steps - 1 || idle == 2 || (Start is not null && shortfall < Comfortable))
                break;

            double[] urgency = Reweigh(weights, Vectors.Scaled(loads, 1 / heaviest));
            MatrixView pressure = placed is null
                ? TightestDirections(low.P, top)
                : Dense.Gram(MatrixView.OfColumn(placed.Value.Deviation).T);
            if (Improve(low, effort, pressure, urgency, cancel) is not { } improved)
                break;
            // Keeping P's largest eigenvalue near 1 keeps ε a relative weight.
            inputScale = Matrices.Scaled(improved, Math.Sqrt(top));
        }
        return best;
    }

    // The gradient of a smooth stand-in for P's largest eigenvalue: P to the eighth power.
    private static MatrixView TightestDirections(MatrixView p, double top) =>
        Dense.Gram(Dense.Gram(Dense.Gram(Matrices.Scaled(p, 1 / top))));

    private double[] Reweigh(double[] weights, double[] loads)
    {
        double[] raised = Vectors.Of(weights.Length, n => weights[n] * Math.Pow(loads[n], LastingPower));
        double largest = raised.Max();
        for (int n = 0; n < weights.Length; n++)
            weights[n] = Math.Max(LeastWeight, raised[n] / largest);
        return Vectors.Of(weights.Length, n => Math.Sqrt(weights[n] * Math.Pow(loads[n], PassingPower)) / Rho[n]);
    }

    // One preconditioned gradient step. In the inputs L⁻¹v, a larger L shrinks P by "benefit" and loads the budget by "price".
    private Matrix<double>? Improve(
        LowGain low, MatrixView effort, MatrixView pressure, double[] urgency, CancellationToken cancel)
    {
        MatrixView inputScale = low.InputScale;
        Matrix<double> loop = Matrices.Scaled(Plant.ClosedLoop(Matrices.Scaled(low.RiccatiGain, -1)), 1 / Decay);
        Matrix<double>? visited = CascadeEquations.Suit(Plant, Disturbance)
            ? CascadeEquations.Lyapunov(loop, pressure, low.P, Decay, cancel)
            : MatrixEquations.Lyapunov(loop, pressure, cancel);
        if (visited is null || LuFactor.Of(inputScale) is not { } rescaled)
            return null;
        static Matrix<double> UnitTrace(Matrix<double> a) => Matrices.Scaled(a, 1 / Matrices.Trace(a));
        Matrix<double> benefit = UnitTrace(Matrices.Congruence(visited, rescaled.Solve(low.RiccatiGain).T()));
        Matrix<double> scarcity = UnitTrace(Dense.Gram(Matrices.Scaled(inputScale, urgency, null)));
        Matrix<double> price = UnitTrace(Dense.Multiply(rescaled.Solve(rescaled.Solve(effort).T()), scarcity));
        Dense.Symmetrize(price);

        Matrix<double> metric = Matrices.Shifted(Matrices.Sum(benefit, scarcity), Damping * Spans.Norm(((MatrixView)price).Data));
        return CholeskyFactor.Of(metric)?.Solve(Matrices.Sum(benefit, price, -1)) is { } direction
            ? Matrices.Sum(inputScale, Dense.Times(inputScale, direction), StepLength)
            : null;
    }
}
