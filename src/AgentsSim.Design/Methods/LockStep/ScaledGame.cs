namespace AgentsSim.Design.Methods;

/// <summary>
/// The fitted game in units in which all agents' actions are of one size. The methods work in these, and their results
/// come back through here to the units of the log.
/// </summary>
internal sealed class ScaledGame
{
    // Agents whose responses are within this factor of the typical one keep the log's units, in which η is measured.
    private const double AlikeWithin = 5;

    private readonly double[] perUnit;
    private readonly Lazy<Plant> unscaled, scaled;
    private readonly Lazy<Disturbance> unscaledNoise;

    public ScaledGame(LockStepModel identified)
    {
        Request = identified.Request;
        double[] units = AgentUnits(identified.Fit);
        Units = [.. units, .. units];
        perUnit = Vectors.Reciprocals(Units);
        unscaled = new(() => Plant.WithIntegrator(identified.Fit.Coupling, identified.Fit.Response));
        scaled = new(() => unscaled.Value with
        {
            A = Matrices.Scaled(unscaled.Value.A, perUnit, Units),
            B = Matrices.Scaled(unscaled.Value.B, perUnit, null),
        });
        unscaledNoise = new(() => Disturbance.Of(unscaled.Value, identified.Possible!.Value.Uncertainty));
    }

    public DesignRequest Request { get; }

    /// <summary>The size of a unit of each state.</summary>
    public double[] Units { get; }

    public Plant Plant => scaled.Value;

    /// <summary>x(0) − x*.</summary>
    public double[] Start => Vectors.Of(Request.Agents, n => (Request.Start[n] - Request.Target[n]) * perUnit[n]);

    /// <summary>What the noise leaves open, with its two effects in balance.</summary>
    public Disturbance Noise()
    {
        Disturbance noise = unscaledNoise.Value;
        return (noise with
        {
            State = Matrices.Scaled(noise.State, null, Units),
            Spread = Vectors.Of(Request.Agents, n => noise.Spread[n] * perUnit[n] * perUnit[n]),
        }).Balanced();
    }

    /// <summary>A candidate for Theorem 1, from a gain K that contracts X.</summary>
    public Candidate Stabilized(DesignMethod method, double decay, MatrixView x, MatrixView gain, double? multiplier = null) =>
        new(method, decay, Matrices.Scaled(gain, null, perUnit), Matrices.Scaled(x, Units, Units)) { Multiplier = multiplier };

    /// <summary>A candidate for Theorem 2, from a low gain −H that contracts X.</summary>
    public Candidate? Enclosed(
        DesignMethod method, double decay, MatrixView x, MatrixView lowGain, double[] rho, double? multiplier, bool bold) =>
        Candidate.WithinBudget(
            method, decay, unscaled.Value, multiplier is { } tau ? unscaledNoise.Value.At(tau) : null,
            Matrices.Scaled(x, Units, Units), Matrices.Scaled(lowGain, null, perUnit), rho,
            bold ? SectorGains.Bold : SectorGains.Gentle);

    /// <summary>An ellipsoid of the log's units, in these.</summary>
    public MatrixView Scale(MatrixView x) => Matrices.Scaled(x, perUnit, perUnit);

    // How far the probing moved each agent by its own intervention.
    private static double[] AgentUnits(IFittedResponses fit)
    {
        double[] sizes = Vectors.Of(fit.Agents, fit.Moved);
        double typical = sizes.Order().ElementAt(sizes.Length / 2);
        return Vectors.Of(sizes.Length, n => sizes[n] > 0 && typical > 0
            ? sizes[n] / Math.Clamp(sizes[n], typical / AlikeWithin, typical * AlikeWithin)
            : 1);
    }
}
