namespace AgentsSim.Design.Methods;

/// <summary>Gains for a <see cref="ClampedLaw"/>, from a bound on the coupling and bounds on the timing.</summary>
/// <remarks>With <paramref name="settlesForEstimates"/>, a fit that proves nothing still gives gains, uncertified.</remarks>
internal sealed class ClampedGains(DesignRequest request, ICouplingEvidence evidence, bool settlesForEstimates)
{
    // Half of what the inequality allows. In lock step that settles at the root of the coupling's radius, the best there is.
    private const double ShareOfLimit = 0.5;

    private readonly CouplingReading reading = evidence.Best();

    public bool AreFound => reading.Bound < 1 && (evidence.Obstacle is null || (evidence is ResponseRows && settlesForEstimates));

    /// <summary>Why there are no gains, if there are none.</summary>
    public string WhyNone => evidence.Obstacle is { } obstacle && (reading.Bound < 1 || evidence is PositiveReadings)
        ? obstacle
        : $"The log bounds the coupling's radius by {Wording.Number(Wording.RoundUp(reading.Bound, 4), 4)}, " +
            "and the certificate for diagonal gains needs less than 1.";

    /// <summary>An estimate of the rounds that the gains take to settle.</summary>
    public double SettlingRounds => Settling.RoundsOf(ShareOfLimit * (1 - reading.Bound) / Timing.Lag, reading.Bound);

    private TimingBounds Timing => request.Options.Timing ?? evidence.Timing;

    /// <exception cref="DesignException">The budget cannot hold u*.</exception>
    public ControllerDesign Design()
    {
        int n = request.Agents;
        DesignOptions options = request.Options;
        (double[] uStar, double[]? errors) = evidence.SteadyStateInput;
        if (options.Budget is { } limits && Headroom.IsSurelyLacking(limits, uStar, errors))
            Headroom.RequireBudgetHolds(limits, uStar, request.Log.Names);
        TimingBounds timing = Timing;
        double[] slopes = evidence.Slopes;
        double[] gains = Vectors.Of(n, agent => ShareOfLimit * (1 - reading.Ratios[agent]) / timing.Lag
            / double.CopySign(Math.Abs(slopes[agent]) + evidence.SlopeErrors[agent], slopes[agent]));
        double[] held = options.Budget is { } budget
            ? Vectors.Of(n, agent => Math.Clamp(uStar[agent], budget.Min[agent], budget.Max[agent]))
            : uStar;
        var design = new ControllerDesign(DesignMethod.Diagonal, ClampedLaw.Of(gains, held, request.Target), request.Target)
        {
            Decay = 1,
            UStar = uStar,
            UStarError = errors,
            ModelAtRest = (evidence as ResponseRows)?.ModelAtRest(request.Target),
            Appraise = (evidence as ResponseRows)?.Appraise,
            Start = request.Start,
            Budget = options.Budget,
            Bounds = options.Bounds,
            MaxDelay = options.MaxDelay,
            NoiseBound = options.NoiseBound,
            TimingBounds = timing,
            Timing = SmallGainCertificate.Covered(timing),
            Warnings = [.. Warnings(inDoubt: !held.SequenceEqual(uStar))],
        };
        var certificate =
            new SmallGainCertificate(evidence.Source, Vectors.Of(n, agent => gains[agent] * slopes[agent]), reading)
            {
                NoiseLevel = evidence.Obstacle is null ? SmallGainCertificate.LevelOfNoise(design, evidence) : null,
            };
        design = design with { Certificate = certificate };
        return design.MarkedBy(certificate.Check(design, evidence, request), coversStart: true);
    }

    private IEnumerable<string> Warnings(bool inDoubt)
    {
        if (inDoubt)
            yield return Headroom.InDoubt;
        if (request.Options.Decay is { } decay)
            yield return $"The certificate for diagonal gains promises no rate, so the decay of {decay} that " +
                "was asked for is not used.";
    }
}
