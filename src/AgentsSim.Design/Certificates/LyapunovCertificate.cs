namespace AgentsSim.Design.Certificates;

/// <summary>The paper's Theorem 1, or under a budget its Theorem 2. A damaged file may lack any part.</summary>
internal record LyapunovCertificate(Matrix<double>? X) : ICertificate
{
    public Matrix<double>? Z { get; init; }

    public double[]? S { get; init; }

    public double[]? Rho { get; init; }

    public double? Eta { get; init; }

    /// <summary>The multiplier τ of Petersen's lemma, for noisy data.</summary>
    public double? Multiplier { get; init; }

    public double[]? ZStar { get; init; }

    /// <summary>δᵀX⁻¹δ at the start, at its worst over the errors of u*.</summary>
    public double? StartValue { get; init; }

    /// <summary>The plant is the one lifted with past rounds, as identified from a log that may hold delays.</summary>
    public bool IsLifted { get; init; }

    public static LyapunovCertificate Load(StoredDesign stored, ArrayFolder arrays, IControlLaw law)
    {
        int agents = law.Z0.Length;
        long states = (2L * agents) + (law.Memory?.Initial.Length ?? 0);
        return new(arrays.Matrix("X", stored.X, states, states))
        {
            Z = arrays.Matrix("Z", stored.Z, agents, states),
            S = arrays.Vector("S", stored.S, agents),
            Rho = arrays.Vector("rho", stored.Rho, agents),
            Eta = stored.Eta,
            Multiplier = stored.Multiplier,
            ZStar = arrays.Vector("z_star", stored.ZStar, agents),
            StartValue = stored.StartValue,
            IsLifted = stored.MaxDelay > 0,
        };
    }

    public virtual StoredDesign Store(StoredDesign stored, ArrayFolder arrays) => stored with
    {
        X = arrays.Put("X", X),
        Z = arrays.Put("Z", Z),
        S = arrays.Put("S", S),
        Rho = arrays.Put("rho", Rho),
        Eta = Eta,
        Multiplier = Multiplier,
        ZStar = arrays.Put("z_star", ZStar),
        StartValue = StartValue,
    };

    public virtual Verdict Verify(ControllerDesign design, DesignRequest request)
    {
        Verdict Check(IIdentifiedModel identified, FittedModel model, double residual, Func<DelayedPlay> play) => Verdict.Of(
            identified.Check(design).Reason
                ?? Diagnostics.Flaw(design, model, residual, () => new ClosedLoop(play(), design).Margins()));
        if (IsLifted)
        {
            DelayedModel delayed = DelayedModel.Gather(request);
            return Check(delayed, delayed.Lifted.Model, delayed.Fit.Residual, () => delayed.Fit.Play);
        }
        LockStepModel lockStep = LockStepModel.GatherQuickly(request);
        return Check(lockStep, lockStep.Model, lockStep.Residual, () => DelayedPlay.Undelayed(lockStep.Model));
    }

    public virtual IEnumerable<Assumption> Assumptions(ControllerDesign design) =>
    [
        Assumption.LinearResponses, design.Timing.AsAssumption(design.NoiseBound), Assumption.NoiseWithin(design.NoiseBound),
        Assumption.AnySigns,
        .. design.Bounds is null ? [] : new[] { WithinBounds.Assumption },
    ];

    public virtual CertificateStatement StatementFor(ControllerDesign design)
    {
        string games = design.NoiseBound is > 0 and { } bound
            ? $", for every linear game within {Wording.Number(bound, 8)} of the log"
            : "";
        string claim = $"Theorem {design.Theorem} with decay {Wording.Number(design.Decay, 8)}{games}";
        return new(claim, Guarantees(design), Exclusions(design), Assumptions(design));
    }

    private IEnumerable<string> Guarantees(ControllerDesign design)
    {
        string quiet = design.NoiseBound > 0 ? " once the noise stops" : "";
        string rate = design.Decay < 1
            ? $", with a bound on the error that shrinks by λ = {Wording.Number(design.Decay, 4)} each round"
            : "";
        string starts = design.IsRegional ? " in the region V ≤ 1" : "";
        string budget = design.Budget is null ? "" : " within the budget";
        yield return $"From every start{starts}, the actions converge to the target{budget}{quiet}{rate}.";
        if (design.Budget is not null && Eta is { } eta)
            yield return $"The region has eta = " +
                $"{Wording.Number(eta, 4)}{(design.StartCertified ? ", and holds the start" : "")}.";
        if (design.Law.Memory is not null)
            yield return "The theorem is applied to a state that also holds past actions and interventions.";
    }

    private static IEnumerable<string> Exclusions(ControllerDesign design)
    {
        if (design.IsRegional)
            yield return "Starts outside the region, though they may converge.";
        if (design.NoiseBound > 0)
            yield return "How near the target the actions stay while noise goes on.";
    }
}
