using AgentsSim.Design.Data;
using AgentsSim.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace AgentsSim.Design.Synthesis;

/// <summary>The O(N³) constructions for one log. They work in units in which all agents' actions are of one size.</summary>
internal sealed class StructuredMethod
{
    // Agents whose actions are within this factor of the typical size keep the log's units, in which η is measured.
    private const double AlikeWithin = 100;

    // The state weights: one that leaves X well conditioned, and those that stretch it towards a distant start. The rounding
    // margin of the check grows with the game, so large games cannot be stretched as far.
    private const double RoundEpsilon = 1e-3, StretchedEpsilon = 1e-5, LargeStretchedEpsilon = 1e-4;
    private const int LargeGame = 60;

    // The share of 1 − λ that is given up so that the inequalities hold strictly.
    private const double Strictness = 0.005;

    // In H∞ design without a budget, an input weight that is next to nothing.
    private const double FreeInputs = 100;

    // Multiples of the balanced τ. Slow loops, whose regions are long, do best above it.
    private static readonly double[] Multipliers = [4, 1, 16];

    private readonly Evidence evidence;
    private readonly double[] units, perUnit;
    private readonly Lazy<Plant> plant, scaled;
    private readonly Lazy<Disturbance> disturbance;

    public StructuredMethod(Evidence evidence)
    {
        this.evidence = evidence;
        double[] agentUnits = Units(evidence.Fit);
        units = [.. agentUnits, .. agentUnits];
        perUnit = Vectors.Reciprocals(units);
        plant = new(() => Plant.WithIntegrator(evidence.Fit.Coupling, evidence.Fit.Response));
        scaled = new(() => new(Matrices.Scaled(Plant.A, perUnit, units), Matrices.Scaled(Plant.B, perUnit, null)));
        disturbance = new(() => Disturbance.Of(Plant, evidence.Possible!.Value.Uncertainty));
    }

    public Plant Plant => plant.Value;

    private DesignRequest Request => evidence.Request;

    private int Agents => Request.Agents;

    // A step costs a Riccati equation, and the first few bring most of the gain.
    private int Steps => Agents switch { <= LargeGame => 8, <= 150 => 5, <= 500 => 3, _ => 2 };

    /// <summary>A rate just below <paramref name="decay"/>, and off 1, where the best gain would be none.</summary>
    public static double Tightened(double decay, double strictness) => Math.Min(0.999, decay * (1 - strictness * (1 - decay)));

    public Candidate? PlacePoles(double decay) => PolePlacement.Of(evidence.Fit, units, decay);

    /// <summary>Theorem 1 for every game within the noise bound, by H∞ design. A smaller weight tolerates more noise.</summary>
    public Candidate? Withstand(double decay, double stateWeight)
    {
        (double multiplier, double size) = ScaledDisturbance().Balance();
        Request.Report("designing against the noise");
        Matrix<double> ease = Matrices.Scaled(FirstEase(0.5), FreeInputs / Math.Sqrt(size));
        return LowGain.Of(scaled.Value, ScaledDisturbance().At(multiplier), ease, stateWeight * size, Tightened(decay, Strictness), Request.Cancel) is { } low
            ? new(DesignMethod.Structured, decay, Matrices.Scaled(Matrices.Scaled(low.RiccatiGain, -1), null, perUnit), Matrices.Scaled(low.X, units, units))
            {
                Multiplier = multiplier,
            }
            : null;
    }

    /// <summary>Theorem 2, with a region that is as large as can be found, or else reaches as far towards the start.</summary>
    public Candidate? Enclose(double decay, double[] rho, bool aimAtStart, bool againstNoise)
    {
        double rate = Tightened(decay, Strictness);
        double epsilon = !aimAtStart ? RoundEpsilon : Agents <= LargeGame ? StretchedEpsilon : LargeStretchedEpsilon;
        var search = new RegionSearch(scaled.Value, rho, rate, epsilon)
        {
            Start = aimAtStart ? Vectors.Of(Agents, n => (Request.Start[n] - Request.Target[n]) * perUnit[n]) : null,
        };
        string phase = $"{(aimAtStart ? "reaching for the start" : "enlarging the region")} at decay {Wording.Number(decay)}";

        (LowGain Low, double Shortfall, Disturbance? Against)? best = null;
        foreach (Disturbance? against in againstNoise ? Disturbances() : [null])
        {
            var found = (search with { Disturbance = against }).Run(FirstEase(rate), Steps, step => Request.Report(phase, step, Steps), Request.Cancel);
            if (found is var (low, shortfall) && !(shortfall >= best?.Shortfall))
                best = (low, shortfall, against);
            if (best is not null && Agents > LargeGame)
                break;
        }
        return best is var (chosen, _, felt)
            ? Candidate.WithinBudget(
                DesignMethod.Structured, decay, Plant, felt is null ? null : disturbance.Value.At(felt.Multiplier),
                Matrices.Scaled(chosen.X, units, units), Matrices.Scaled(chosen.Gain, null, perUnit), rho)
            : null;
    }

    // The diagonal of the fit's factor says how much each action varied on its own.
    private static double[] Units(ResponseFit fit)
    {
        double[] sizes = Vectors.Of(fit.Agents, n => Math.Abs(fit.Factor[1 + n, 1 + n]));
        double typical = sizes.Order().ElementAt(sizes.Length / 2);
        return Vectors.Of(sizes.Length, n => sizes[n] / Math.Clamp(sizes[n], typical / AlikeWithin, typical * AlikeWithin));
    }

    private IEnumerable<Disturbance?> Disturbances()
    {
        Disturbance unit = ScaledDisturbance();
        return Multipliers.Select(factor => unit.At(factor * unit.Balance().Multiplier));
    }

    private Disturbance ScaledDisturbance() => disturbance.Value with
    {
        State = Matrices.Scaled(disturbance.Value.State, null, units),
        Spread = Vectors.Of(Agents, n => disturbance.Value.Spread[n] * perUnit[n] * perUnit[n]),
    };

    // If the game settles by itself, only s = z − (I − M)⁻¹x needs steering, and this weight makes the region's shadow on s
    // that of a ball: LLᵀ = (λ⁻² − 1)·B⁻¹(I + (I − M)(I − M)ᵀ)B⁻ᵀ. It is then within a few percent of the best.
    public static Matrix<double> FirstEase(MatrixView coupling, MatrixView response, double rate)
    {
        MatrixView gap = Matrices.Shifted(coupling, -1), identity = MatrixView.Identity(coupling.Rows);
        MatrixView? root = CholeskyFactor.Of(Matrices.Shifted(Dense.Gram(gap.T), 1))?.Lower;
        Matrix<double>? ease = LuFactor.Of(response)?.Solve(root ?? identity);
        return Matrices.Scaled(ease ?? identity, Math.Sqrt(1 / (rate * rate) - 1));
    }

    private Matrix<double> FirstEase(double rate) =>
        FirstEase(scaled.Value.A.Block(0, Agents, 0, Agents), scaled.Value.B.Block(0, Agents, 0, Agents), rate);
}
