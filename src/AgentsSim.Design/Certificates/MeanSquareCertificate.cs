namespace AgentsSim.Design.Certificates;

/// <summary>
/// With Π = X⁻¹: if ĀᵀΠĀ + Σ pₙ(1 − pₙ)Πₙₙ gₙᵀgₙ ≺ λ²Π, the expected value of V = δᵀΠδ falls by λ² in each round of random
/// revisions. Under a budget that needs nothing to saturate in V ≤ 1, which play then leaves with a chance of at most V(0).
/// </summary>
internal sealed record MeanSquareCertificate : LyapunovCertificate
{
    public MeanSquareCertificate(LyapunovCertificate numbers) : base(numbers)
    {
    }

    public static CoveredTiming Covered(TimingBounds timing)
    {
        static string Range(double[] values) => values.Min() == values.Max()
            ? Wording.Number(values[0], 4)
            : $"{Wording.Number(values.Min(), 4)} to {Wording.Number(values.Max(), 4)}, as the regulator was told";
        return new(
            $"agents revise independently, with activation {Range(timing.Chances ?? [1])} and inertia " +
            $"{Range(timing.Inertias ?? [0])}, without delay or loss");
    }

    /// <summary>Null if the inequalities hold for every game within the errors of the fit.</summary>
    public static string? Flaw(ControllerDesign design, RandomRevisionModel model)
    {
        int states = 2 * design.Agents;
        bool dense = design.Law is PiLaw { Memory: null, Kx.Storage.IsDense: true, Kz.Storage.IsDense: true };
        if (!dense || design is not { Method: DesignMethod.Structured, X: { } x, Theorem: null, Eta: null, Z: null, S: null }
            || design.Timing != Covered(design.TimingBounds!) || design is { Budget: not null, StartCertified: true })
        {
            return "This certificate is for dense gains under the timing that it names, and under a budget certifies no start.";
        }
        if (!x.IsSymmetric() || !Matrices.IsFinite(design.Law.Gain()) || CholeskyFactor.Of(x)?.Inverse() is not { } cost)
            return "X is not symmetric and positive definite, or the gains are not finite.";
        MatrixView gain = design.Law.Gain(), steps = model.Steps(gain);
        Matrix<double> loop = RandomRevisionModel.MeanLoop(steps, model.Chances);

        // An error Δ in the steps lengthens the next state by at most ‖Δ‖·√cond(Π), in the norm of Π.
        double condition = 1.01 * Spectrum.Greatest(cost) * Spectrum.Greatest(x);
        double[] efforts = Vectors.SquaredColumnNorms(gain.T.Copy());
        double fitError = Spans.Norm(
            Vectors.Of(design.Agents, n => model.Rows.RowErrors[n] + (model.Rows.SlopeErrors[n] * Math.Sqrt(efforts[n]))));
        double rate = design.Decay - (fitError * Math.Sqrt(condition));
        double rounding = 8 * states * Rounding.Unit * condition * (1 + Math.Pow(Spectrum.Norm(loop) + Spectrum.Norm(steps), 2));
        Matrix<double> next =
            Matrices.Sum(Matrices.Congruence(cost, loop), RandomRevisionModel.Variance(steps, model.Chances, cost));
        if (!(rate > 0) || Rounding.FactorBelow(Matrices.Sum(Matrices.Scaled(cost, (rate * rate) - rounding), next, -1)) is null)
            return $"The mean-square inequality does not hold on the data at decay {Wording.Number(design.Decay, 8)}.";
        if (design.Budget is null)
            return null;
        double[] reach = Vectors.Diagonal(Matrices.Congruence(x, gain.T));
        return design.Rho is { } rho
            && Enumerable.Range(0, rho.Length).All(n => rho[n] > 0 && reach[n] * (1 + rounding) < rho[n] * rho[n])
            ? null
            : "Some intervention would saturate within the region.";
    }

    public override StoredDesign Store(StoredDesign stored, ArrayFolder arrays) =>
        base.Store(stored, arrays) with { FormatVersion = 2, MeanSquare = true };

    public override Verdict Verify(ControllerDesign design, DesignRequest request) =>
        RandomRevisionModel.Gather(request)?.Check(design)
        ?? Verdict.Fails("The log does not determine the game, or the design names no chances of revising.");

    public override IEnumerable<Assumption> Assumptions(ControllerDesign design)
    {
        TimingBounds timing = design.TimingBounds ?? new();
        static bool IsAsTold(PlayFeature? feature, double[] told, double neutral) =>
            (feature?.Least ?? neutral) == told.Min() && (feature?.Most ?? neutral) == told.Max();
        var revisions =
            new Assumption($"Timing: {Covered(timing).Description}.", FeatureNames.Activation, FeatureNames.Inertia)
            {
                Excess = features => IsAsTold(features.Named(FeatureNames.Activation), timing.Chances ?? [1], 1)
                    && IsAsTold(features.Named(FeatureNames.Inertia), timing.Inertias ?? [0], 0)
                        ? null
                        : "another activation or inertia",
            };
        return [Assumption.LinearResponses, revisions, Assumption.NoiseWithin(design.NoiseBound), Assumption.AnySigns];
    }

    public override CertificateStatement StatementFor(ControllerDesign design)
    {
        string decay = Wording.Number(design.Decay, 8), quiet = design.NoiseBound > 0 ? " once the noise stops" : "";
        string guarantee = design.Budget is null
            ? $"From every start, the actions converge to the target with probability 1{quiet}, and a bound on their root mean " +
                $"square error shrinks by λ = {decay} each round."
            : $"From a start with V below 1, nothing saturates and the actions converge to the target{quiet}, with probability " +
                "at least 1 − V. " + (StartValue is < 1 and { } value
                    ? $"From this start that is {Math.Floor(100 * (1 - value))}%."
                    : $"This start has V = {Wording.Number(StartValue ?? double.NaN)}, so that says nothing of it.");
        List<string> exclusions = ["That the error falls in every round of a single run."];
        if (design.Budget is not null)
            exclusions.Add("Play that has once left V ≤ 1.");
        return new($"the mean-square inequality with decay {decay}", [guarantee], exclusions, Assumptions(design));
    }
}
