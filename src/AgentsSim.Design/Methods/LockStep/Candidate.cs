namespace AgentsSim.Design.Methods;

/// <summary>Gains and the matrices that should prove them, not yet checked.</summary>
internal sealed record Candidate(DesignMethod Method, double Decay, Matrix<double> K, Matrix<double> X)
{
    // Keeps strict inequalities strict for a checker that rounds differently.
    private const double Inside = 1 - 1e-6;

    public Matrix<double>? Z { get; init; }
    public double[]? S { get; init; }
    public double[]? Rho { get; init; }
    public double? Eta { get; init; }
    public double? Multiplier { get; init; }

    /// <summary>
    /// Completes Theorem 2 from an X that the gain −H contracts, and scales the region until it touches the budget.
    /// Null if X is too flat for floating point.
    /// </summary>
    public static Candidate? WithinBudget(
        DesignMethod method, double decay, Plant plant, Disturbance? disturbance, MatrixView x, MatrixView lowGain, double[] rho,
        double boldness = SectorGains.Gentle)
    {
        Matrix<double> z = Dense.Multiply(lowGain, x);
        if (SectorGains.Complete(plant, x, z, disturbance, boldness) is not { } gains)
            return null;
        var unscaled = new Candidate(method, decay, gains.K, x.ToMatrix()) { Multiplier = disturbance?.Multiplier };
        return unscaled.Touching(rho, z, gains.S);
    }

    /// <summary>Scales X, with a Z and S that fit it, until the region touches the budget. Null if X is too flat.</summary>
    public Candidate? Touching(double[] rho, Matrix<double> z, double[] s)
    {
        if (Rounding.FactorBelow(((MatrixView)X).Copy(), 2 * Rounding.OfFactoring(X.RowCount)) is not { } region)
            return null;
        double[] reach = Vectors.SquaredColumnNorms(Dense.SolveLower(region.Lower, z.T()));
        double scale = Inside * Vectors.Of(rho.Length, n => rho[n] * rho[n] / reach[n]).Min();
        return this with
        {
            X = Matrices.Scaled(X, scale),
            Z = Matrices.Scaled(z, scale),
            S = Vectors.Scaled(s, scale),
            Rho = rho,
            Eta = Inside * scale / Spectrum.Greatest(region.Inverse()),
            Multiplier = scale * Multiplier,
        };
    }

    /// <summary>The design of these gains, with its start not yet placed and nothing yet checked.</summary>
    public ControllerDesign ToDesign(IIdentifiedModel model, ControllerMemory? memory = null)
    {
        (DesignRequest request, int n) = (model.Request, model.Request.Agents);
        return new(Method, new PiLaw(K.SubMatrix(0, n, 0, n), K.SubMatrix(0, n, n, n), [], memory), request.Target)
        {
            Theorem = request.Options.Budget is null ? 1 : 2,
            Decay = Decay,
            Certificate = new LyapunovCertificate(X)
            {
                Z = Z,
                S = S,
                Rho = Rho,
                Eta = Eta,
                Multiplier = Multiplier,
                IsLifted = model is DelayedModel,
            },
            UStar = model.SteadyStateInput.Interventions,
            UStarError = model.SteadyStateInput.Errors,
            Start = request.Start,
            Budget = request.Options.Budget,
            Bounds = request.Options.Bounds,
            NoiseBound = request.Options.NoiseBound,
        };
    }
}
