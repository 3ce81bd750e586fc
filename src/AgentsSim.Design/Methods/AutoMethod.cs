namespace AgentsSim.Design.Methods;

/// <summary>
/// Picks by the size and the timing that the regulator was told. Outside the paper's timing it first tries diagonal gains, which
/// any timing leaves certified, and turns to dense ones only if the coupling is too strong for that.
/// </summary>
internal sealed class AutoMethod : IDesignMethod
{
    /// <summary>Up to this size a dense fit costs little, and needs no assumption about signs.</summary>
    public const int SmallGame = 100;

    public int RecommendedRounds(int agents, DesignOptions options) =>
        IsThePapers(agents, options) ? Papers(options).RecommendedRounds(agents, options)
        : Fallback(agents, options) is var (method, fixedOptions) ? method.RecommendedRounds(agents, fixedOptions)
        : DiagonalProbe.RandomRoundsFor(agents, options.Timing);

    // Diagonal gains take whatever is too large for the others.
    public void RequireFeasibleSize(int agents, DesignOptions options) =>
        DesignRequest.RequireWellFormed(options.Network, agents);

    public IProbePlan Probe(ProbeRequest request)
    {
        (int agents, TimingBounds timing) = (request.Target.Length, request.Design.Timing!);
        if (IsThePapers(agents, request.Design))
            return Papers(request.Design).Probe(request);
        if (Fallback(agents, request.Design) is not var (method, options))
            return new DiagonalMethod().Probe(request);
        var dense = new RandomProbe(request with { Design = options });
        if (timing.DisturbsProbe || agents > SmallGame)
        {
            return DiagonalMethod.BoundingProbe(request, fitFollows: method is DelayMethod) is { } first
                ? ClampedDesigner.Probe(request, first, dense, gains => Settling.CallsForDense(gains.SettlingRounds, agents, timing))
                : dense;
        }
        return options.MaxDelay > 0 && request.Probe.Rounds is null
            ? ClampedDesigner.Probe(request, RandomProbe.ForLockStep(request), dense)
            : dense;
    }

    public ControllerDesign Design(DesignRequest request)
    {
        if (IsThePapers(request.Agents, request.Options))
        {
            string network = request.Options.Network is null ? "" : " on the declared network";
            return Papers(request.Options).Design(request) with
            {
                Choice = $"the paper's design{network}, since play has the paper's timing",
            };
        }
        if (Fallback(request.Agents, request.Options) is not var (method, options))
        {
            ControllerDesign diagonal = new DiagonalMethod(cautious: true).Design(request);
            return diagonal with { Choice = $"diagonal gains{Probed(diagonal)}, since no dense design suits this size and timing" };
        }
        int own = ClampedDesigner.OwnEpisodes(request);
        bool bounded = own > 0 || !request.Options.Timing!.DisturbsProbe
            || HoldProbe.Suits(request.Agents, request.Options.Timing);
        var clamped = new ClampedDesigner(request, bounded ? Bound(request, own) : null, settlesForEstimates: true);
        ControllerDesign MakeDense() => Dense(request.From(own), method, options) with { FirstEpisode = own };
        if ((clamped.HasGains ? clamped : ClampedDesigner.FromLaterEpisodes(request, options.MaxDelay)) is { } gains)
            return Sooner(gains, MakeDense, request);
        ControllerDesign dense = MakeDense();
        return dense with { Choice = $"{KindOf(dense)}, since there are no diagonal gains. {clamped.WhyNone.TrimEnd('.')}" };
    }

    private static ControllerDesign Sooner(ClampedDesigner gains, Func<ControllerDesign> makeDense, DesignRequest request)
    {
        TimingBounds timing = request.Options.Timing!;
        ControllerDesign diagonal = gains.Design();
        double rounds = gains.SettlingRounds;
        try
        {
            if (Settling.CallsForDense(rounds, request.Agents, timing) && makeDense() is var dense
                && Settling.PrefersDense(dense, diagonal, rounds, timing))
            {
                string slow = $"diagonal gains might take some {Wording.Number(Wording.RoundUp(rounds, 2))} rounds to settle";
                return dense with { Choice = $"{KindOf(dense)}, since {slow}" };
            }
        }
        catch (DesignException)
        {
            // Slow gains are better than none.
        }
        string why = diagonal.Certified ? "they bear this timing from any start" : "the coupling seems weak enough for them";
        return diagonal with { Choice = $"diagonal gains{Probed(diagonal)}, since {why}" };
    }

    private static string KindOf(ControllerDesign dense) => dense switch
    {
        { Lyapunov: MeanSquareCertificate } => "gains for random revisions",
        { MaxDelay: > 0 } => $"a design for delays of up to {dense.MaxDelay}",
        _ => "the paper's design",
    };

    private static IDesignMethod Papers(DesignOptions options) => DesignMethods.For(options with { Timing = null });

    private static bool IsThePapers(int agents, DesignOptions options) => options.Timing!.IsThePapers
        && (options.Network is null ? SizeLimits.Obstacle(agents, options) : SparseNeeds.Obstacle(agents, options)) is null;

    // The dense method for this timing, if one takes the game. Free clocks leave nothing in a log for it to fit.
    private static (IDesignMethod Method, DesignOptions Options)? Fallback(int agents, DesignOptions options)
    {
        TimingBounds timing = options.Timing!;
        int maxDelay = Math.Max(timing.LongestDelay, timing.DisturbsProbe && !timing.IsThePapers ? 1 : 0);
        if (timing is { FreeClocks: true, WhileProbing: true }
            || (timing.DisturbsProbe && !timing.IsRegular && agents > HoldProbe.MostAgents))
            return null;
        if (maxDelay > 0 && DelayMethod.Takes(agents, maxDelay))
            return (new DelayMethod(), options with { MaxDelay = maxDelay });
        return SizeLimits.Obstacle(agents, options) is null && (timing.IsThePapers || !timing.DisturbsProbe)
            ? (new LockStepMethod(), options)
            : null;
    }

    // Once the planned episodes have failed, the rest of the log is the dense method's.
    private static ICouplingEvidence? Bound(DesignRequest request, int own) =>
        CouplingEvidence.Of(
            own == 0 ? request : request with { Log = new(request.Log.Names, [.. request.Log.Episodes.Take(own)]) });

    private static ControllerDesign Dense(DesignRequest request, IDesignMethod method, DesignOptions options)
    {
        if (MeanSquareDesigner.Design(request) is { Certified: true } proved)
            return proved;
        try
        {
            return method.Design(request with { Options = options });
        }
        catch (DesignException shortfall) when (shortfall.Reason == DesignFailure.TooLittleData && !options.Timing!.DisturbsProbe)
        {
            return new LockStepMethod().Design(request);
        }
    }

    private static string Probed(ControllerDesign design) => (design.Certificate as SmallGainCertificate)?.Source switch
    {
        CouplingSource.PositiveProbes => " from positive probes",
        CouplingSource.Holds when design.Certified => " from interventions held until play was at rest",
        CouplingSource.Holds => " from held interventions",
        null => "",
        _ => " from a fit of the whole game",
    };
}
