namespace AgentsSim.Design.Methods;

/// <summary>Gains for a <see cref="ClampedLaw"/>, from a bound on the coupling and bounds on the timing.</summary>
internal sealed class ClampedDesigner
{
    // Half of what the inequality allows. In lock step that settles at the root of the coupling's radius, the best there is.
    private const double ShareOfLimit = 0.5;

    private readonly DesignRequest request;
    private readonly ICouplingEvidence? evidence;
    private readonly CouplingReading? reading;

    /// <summary>With <paramref name="settlesForEstimates"/>, a fit that proves nothing still gives gains, uncertified.</summary>
    public ClampedDesigner(DesignRequest request, ICouplingEvidence? evidence, bool settlesForEstimates)
    {
        (this.request, this.evidence, reading) = (request, evidence, evidence?.Best());
        string? obstacle = evidence?.Obstacle;
        HasGains = reading?.Bound < 1 && (obstacle is null || (evidence is ResponseRows && settlesForEstimates));
        WhyNone = evidence is null ? "The log does not measure the coupling."
            : obstacle is not null && (reading!.Bound < 1 || evidence is PositiveReadings) ? obstacle
            : $"The log bounds the coupling's radius by {Wording.Number(Wording.RoundUp(reading!.Bound, 4), 4)}, " +
                "and the certificate for diagonal gains needs less than 1.";
    }

    public bool HasGains { get; }

    /// <summary>Why there are no gains, if there are none.</summary>
    public string WhyNone { get; }

    /// <summary>An estimate of the rounds that the gains take to settle.</summary>
    public double SettlingRounds => Settling.RoundsOf(ShareOfLimit * (1 - reading!.Bound) / Timing.Lag, reading.Bound);

    private int FirstEpisode { get; init; }

    private TimingBounds Timing => request.Options.Timing ?? evidence!.Timing;

    /// <summary>The episodes at the start of a log that were planned for these gains, and are of no use to others.</summary>
    public static int OwnEpisodes(DesignRequest request)
    {
        IReadOnlyList<Episode> log = request.Log.Episodes;
        bool held = request.Options.Timing is { DisturbsProbe: true } && log is [{ Interventions: [var u, var next, ..] }, ..]
            && u.SequenceEqual(next);
        return Math.Max(PositiveReadings.Count(log), held ? 1 : 0) is var own && own < log.Count ? own : 0;
    }

    /// <summary>
    /// Where bounds have voided the positive probes, or the holds were given up: gains from a fit of the episodes after them,
    /// which may have delays of up to <paramref name="maxDelay"/>. Null if it gives none.
    /// </summary>
    public static ClampedDesigner? FromLaterEpisodes(DesignRequest request, int maxDelay = 0)
    {
        int own = OwnEpisodes(request);
        bool afterHolds = request.Options.Timing is { DisturbsProbe: true };
        bool fitServes = afterHolds
            ? maxDelay > 0 && request.Options is { Timing.HasConstantDelaysInLog: true, NoiseBound: null or 0 }
            : request.Options.Bounds is not null;
        if (own == 0 || !fitServes)
            return null;
        DesignRequest later = request.From(own);
        if (afterHolds)
            later = later with { Options = later.Options with { MaxDelay = maxDelay } };
        ICouplingEvidence? fit = CouplingEvidence.Of(later, afterHolds ? CouplingSource.DelayedFit : CouplingSource.Fit);
        var designer = new ClampedDesigner(later, fit, settlesForEstimates: false) { FirstEpisode = own };
        return designer.HasGains ? designer : null;
    }

    /// <summary>The first probe, and the second if that leaves no gains, or gains that <paramref name="fallShort"/>.</summary>
    public static IProbePlan Probe(
        ProbeRequest request, IProbePlan first, IProbePlan second, Func<ClampedDesigner, bool>? fallShort = null)
    {
        bool Serves(IReadOnlyList<Episode> episodes)
        {
            var log = new ProbeLog(new NumberedNames(request.Target.Length), episodes);
            var soFar = new DesignRequest(log, request.Target, request.Design, request.Target, null, default);
            var designer = new ClampedDesigner(soFar, CouplingEvidence.Of(soFar), settlesForEstimates: true);
            return designer.HasGains && fallShort?.Invoke(designer) != true;
        }
        return new StagedProbe(first, Serves, second);
    }

    /// <exception cref="DesignException">The budget cannot hold u*.</exception>
    public ControllerDesign Design()
    {
        (int n, DesignOptions options, (double[] uStar, double[]? errors)) =
            (request.Agents, request.Options, evidence!.SteadyStateInput);
        if (options.Budget is { } limits && Headroom.IsSurelyLacking(limits, uStar, errors))
            Headroom.Of(limits, uStar, errors: null, request.Log.Names);
        TimingBounds timing = Timing;
        double[] slopes = evidence.Slopes;
        double[] gains = Vectors.Of(n, agent => ShareOfLimit * (1 - reading!.Ratios[agent]) / timing.Lag
            / double.CopySign(Math.Abs(slopes[agent]) + evidence.SlopeErrors[agent], slopes[agent]));
        double[] held = options.Budget is { } budget
            ? Vectors.Of(n, agent => Math.Clamp(uStar[agent], budget.Min[agent], budget.Max[agent]))
            : uStar;
        var design = new ControllerDesign(DesignMethod.Diagonal, ClampedLaw.Of(gains, held, request.Target), request.Target)
        {
            Decay = 1,
            FirstEpisode = FirstEpisode,
            UStar = uStar,
            UStarError = errors,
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
            new SmallGainCertificate(evidence.Source, Vectors.Of(n, agent => gains[agent] * slopes[agent]), reading!)
            {
                NoiseLevel = evidence.Obstacle is null ? SmallGainCertificate.LevelOfNoise(design, evidence) : null,
            };
        design = design with { Certificate = certificate };
        return design.Judged(certificate.Check(design, evidence, request), coversStart: true);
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
