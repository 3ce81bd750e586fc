namespace AgentsSim.Design.Certificates;

/// <summary>
/// For a <see cref="ClampedLaw"/>: if κₙ(D + 1/aₙ − ½) &lt; 1 − rₙ for every agent and the budget holds u*, the actions converge
/// from any start. κ is the gain times 1/q, D the delay round the regulator's loop, a the pace of revision, and r the ratios of
/// <paramref name="Reading"/>.
/// </summary>
internal sealed record SmallGainCertificate(CouplingSource Source, double[] Kappa, CouplingReading Reading) : ICertificate
{
    // Far more than the rounding in the inequality itself.
    private const double Strict = 1 + 1e-9;

    /// <summary>Under declared noise: a bound on each agent's long-run root mean square distance from its target.</summary>
    public double? NoiseLevel { get; init; }

    public static SmallGainCertificate Load(StoredDesign stored, ArrayFolder arrays, int agents)
    {
        double[] Vector(string name, StoredArray? array) =>
            arrays.Vector(name, array, agents) ?? throw arrays.Damaged($"{name} is missing");
        var reading = new CouplingReading(Vector("weights", stored.Weights), Vector("ratios", stored.Ratios));
        return new(stored.Evidence ?? throw arrays.Damaged("evidence is missing"), Vector("kappa", stored.Kappa), reading)
        {
            NoiseLevel = stored.NoiseLevel,
        };
    }

    public static CoveredTiming Covered(TimingBounds timing)
    {
        string activation = timing.Activation == 1
            ? "full activation"
            : $"activation of at least {Wording.Number(timing.Activation, 4)}";
        string inertia = timing.Inertia == 0 ? "no inertia" : $"inertia of at most {Wording.Number(timing.Inertia, 4)}";
        string late = timing.InterventionDelay == 0
            ? "no intervention delay"
            : $"intervention delays of up to {timing.InterventionDelay}";
        string seen = timing.ObservationDelay == 0
            ? "no observation delay"
            : $"constant observation delays of up to {timing.ObservationDelay}";
        return new(
            $"play in rounds, with {activation}, {inertia}, {late} and {seen}; between neighbors, any bounded delays and any " +
            "independent loss below 1",
            new(0, timing.NeighborDelay), new(0, timing.InterventionDelay), new(0, timing.ObservationDelay));
    }

    /// <summary>With C = diag κ(D + 1/a − ½), the errors are at most (I − C − |M|)⁻¹E, which each reading bounds.</summary>
    public static double? LevelOfNoise(ControllerDesign design, ICouplingEvidence evidence)
    {
        if (design.NoiseBound is not (> 0 and { } noise))
            return null;
        double[] loads = Loads(design, evidence);
        double Level(CouplingReading reading) => reading.Weights.Max() * noise
            / Math.Max(
                0, Vectors.Of(loads.Length, n => reading.Weights[n] * Math.Max(0, 1 - loads[n] - reading.Ratios[n])).Min());
        return Wording.RoundUp(Strict * evidence.Readings().Where(reading => reading.Bound < 1).Min(Level), 2);
    }

    public StoredDesign Store(StoredDesign stored, ArrayFolder arrays) => stored with
    {
        Evidence = Source,
        Kappa = arrays.Put("kappa", Kappa),
        Weights = arrays.Put("weights", Reading.Weights),
        Ratios = arrays.Put("ratios", Reading.Ratios),
        NoiseLevel = NoiseLevel,
    };

    public Verdict Verify(ControllerDesign design, DesignRequest request) => CouplingEvidence.Of(request, Source) is { } evidence
        ? Check(design, evidence, request)
        : Verdict.Fails("The log is not of the kind that the design names as its evidence.");

    public Verdict Check(ControllerDesign design, ICouplingEvidence evidence, DesignRequest request)
    {
        request.Report("checking the certificate");
        if (design is not { Law: ClampedLaw, Method: DesignMethod.Diagonal, Theorem: null, Decay: 1, TimingBounds: { } timing }
            || design.Timing != Covered(timing))
        {
            return Verdict.Fails(
                "This certificate is for a clamped diagonal law under the timing bounds that it names, with no rate.");
        }
        if (design is { MaxDelay: > 0, Choice: not null } && Source != CouplingSource.DelayedFit)
            return Verdict.Fails("The design states a max_delay, but method auto looked for no delay in its log.");
        SteadyStateInput steady = evidence.SteadyStateInput;
        return Verdict.Of(evidence.Obstacle ?? DelayFlaw(timing, evidence.Timing)
            ?? ReadingFlaw(evidence) ?? GainFlaw(design, evidence, request.Log.Names)
            ?? Claims.SteadyStateFlaw(design, request, steady, noisy: design.NoiseBound > 0)
            ?? BudgetFlaw(design, steady, request.Log.Names)
            ?? NoiseFlaw(design, evidence) ?? Diagnostics.Flaw(design, null, null, () => null));
    }

    public IEnumerable<Assumption> Assumptions(ControllerDesign design)
    {
        TimingBounds timing = design.TimingBounds ?? new();
        yield return Assumption.LinearResponses;
        yield return new(
            $"Timing: {Covered(timing).Description}.", FeatureNames.NeighborDelay, FeatureNames.VaryingNeighborDelay,
            FeatureNames.Loss, FeatureNames.InterventionDelay, FeatureNames.VaryingInterventionDelay,
            FeatureNames.ObservationDelay, FeatureNames.Activation, FeatureNames.RoundRobin, FeatureNames.OneAtATime,
            FeatureNames.Inertia)
        {
            Excess = features => features.FirstOrDefault(feature => Exceeds(feature, timing, design.Agents)) is { } beyond
                ? $"{beyond.Words} beyond that"
                : null,
        };
        yield return OfProbe(timing);
        yield return Source == CouplingSource.PositiveProbes
            ? new("Each agent's links all have one sign, which data can refute but not establish.")
            : Assumption.AnySigns;
        yield return Assumption.NoiseWithin(design.NoiseBound);
        if (design.Bounds is not null)
            yield return new("Only the declared bounds cut off a response.", FeatureNames.Bounds);
    }

    public CertificateStatement StatementFor(ControllerDesign design)
    {
        string bound = Wording.Number(Wording.RoundUp(Reading.Bound, 4), 4);
        string quiet = design.NoiseBound > 0 ? " once the noise stops" : "";
        string budget = design.Budget is null ? "" : " within the budget";
        string[] guarantees =
        [
            $"From every start, the actions converge to the target{budget}{quiet}, with probability 1.",
            .. NoiseLevel is not { } level ? [] : new[]
            {
                "While the noise goes on, each agent's root mean square distance from its target is at most " +
                $"{Wording.Number(level)} in the long run.",
            },
        ];
        string claim = $"the small-gain inequality for diagonal gains, with the coupling's radius at most {bound}";
        return new(claim, guarantees, ["How fast the actions converge."], Assumptions(design));
    }

    // κ(D + 1/a − ½), with κ at its largest.
    private static double[] Loads(ControllerDesign design, ICouplingEvidence evidence)
    {
        (double[] gains, double lag) = (((ClampedLaw)design.Law).Gains, design.TimingBounds!.Lag);
        return Vectors.Of(gains.Length, n => Math.Abs(gains[n]) * (Math.Abs(evidence.Slopes[n]) + evidence.SlopeErrors[n]) * lag);
    }

    private static bool Exceeds(PlayFeature feature, TimingBounds timing, int agents) => feature.Name switch
    {
        FeatureNames.Loss => feature.Most >= 1,
        FeatureNames.InterventionDelay or FeatureNames.VaryingInterventionDelay => feature.Most > timing.InterventionDelay,
        FeatureNames.ObservationDelay => feature.Most > timing.ObservationDelay,
        FeatureNames.Activation => feature.Least < timing.Activation,
        FeatureNames.RoundRobin or FeatureNames.OneAtATime => 1.0 / agents < timing.Activation,
        FeatureNames.Inertia => feature.Most > timing.Inertia,
        _ => false,
    };

    private static string? DelayFlaw(TimingBounds allowed, TimingBounds logged)
    {
        // A fit names the longest delay of each kind, and may take one kind for the other.
        int shown = Math.Max(logged.InterventionDelay, logged.ObservationDelay);
        return shown <= allowed.LoopDelay
            ? null
            : $"The log shows a delay of {Wording.Count(shown, "round")} between the regulator and the agents, but the gains " +
                $"allow for {allowed.LoopDelay}.";
    }

    private static string? BudgetFlaw(ControllerDesign design, SteadyStateInput steady, IReadOnlyList<string> names)
    {
        (double[] uStar, double[]? errors) = steady;
        for (int n = 0; n < uStar.Length; n++)
        {
            if (design.Budget is { } budget && !(Headroom.Room(budget, n, uStar[n]) >= errors?[n]))
            {
                return $"The log leaves it open whether the budget holds the target: agent {names[n]} needs " +
                    $"u* = {Wording.Number(uStar[n], 4)} ± {Wording.Number(errors![n], 2)}.";
            }
            if (design.Bounds is { } bounds && !(bounds.Room(n, design.Target[n]) > 0))
                return $"The target of agent {names[n]} is not strictly inside its bounds.";
        }
        return null;
    }

    private string? NoiseFlaw(ControllerDesign design, ICouplingEvidence evidence) =>
        NoiseLevel is null || NoiseLevel >= LevelOfNoise(design, evidence) ? null : "noise_level is not borne out by the log.";

    private string? ReadingFlaw(ICouplingEvidence evidence)
    {
        bool IsStored(CouplingReading found) => Enumerable.Range(0, Kappa.Length).All(n =>
            Math.Abs(found.Weights[n] - Reading.Weights[n]) <= Claims.Agreement * found.Weights[n]
            && Math.Abs(found.Ratios[n] - Reading.Ratios[n]) <= Strict - 1);
        return Reading.Weights.Min() > 0 && evidence.Readings().Any(IsStored)
            ? null
            : "weights and ratios are not what the log gives.";
    }

    private string? GainFlaw(ControllerDesign design, ICouplingEvidence evidence, IReadOnlyList<string> names)
    {
        (double[] gains, double[] loads) = (((ClampedLaw)design.Law).Gains, Loads(design, evidence));
        for (int n = 0; n < gains.Length; n++)
        {
            double kappa = gains[n] * evidence.Slopes[n];
            if (!(kappa > 0 && Math.Abs(evidence.Slopes[n]) > evidence.SlopeErrors[n]
                && (loads[n] + Reading.Ratios[n]) + (2 * (Strict - 1)) < 1))
            {
                return $"The small-gain inequality does not hold for agent {names[n]}: its gain takes " +
                    $"{Wording.Number(loads[n], 4)}, and its coupling leaves {Wording.Number(1 - Reading.Ratios[n], 4)}.";
            }
            if (!(Math.Abs(Kappa[n] - kappa) <= Claims.Agreement * kappa))
                return $"kappa of agent {names[n]} is not what its gain and the log give.";
        }
        return null;
    }

    // What the probe's own timing must have been for the evidence to mean what it seems to.
    private Assumption OfProbe(TimingBounds timing)
    {
        bool Spoils(PlayFeature feature) => Source switch
        {
            CouplingSource.PositiveProbes => FeatureNames.IsTiming(feature.Name),
            CouplingSource.Holds => feature.Name is FeatureNames.NeighborDelay or FeatureNames.VaryingNeighborDelay
                ? feature.Most > timing.NeighborDelay
                : feature.Name == FeatureNames.Loss && feature.Most > timing.Loss,
            CouplingSource.Fit => FeatureNames.IsTiming(feature.Name) && feature.Name != FeatureNames.Inertia,
            _ => false,
        };
        return new(Source switch
        {
            CouplingSource.Holds =>
                "Each agent revised on recent messages near the end of each hold, where the log shows play at rest.",
            CouplingSource.DelayedFit => "No delay in the log is longer than max_delay.",
            _ => "The probe was played in lock step.",
        })
        {
            Excess = features => features.FirstOrDefault(feature => !feature.OnlyWhileSteering && Spoils(feature)) is { } spoiler
                ? $"{spoiler.Words} while probing"
                : null,
        };
    }
}
