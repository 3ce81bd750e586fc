namespace AgentsSim.Design.Methods;

/// <summary>A clamped integrator for each agent, where one kind of fit bounds the coupling below 1.</summary>
internal sealed class ClampedMethod(FitKind fit, Situation situation) : IDesignMethod
{
    private bool HasOwnProbe => fit is FitKind.PositiveReadings or FitKind.Holds;

    public bool IsServedBy(DesignRequest probed) =>
        Gains(probed, settlesForEstimates: true) is { AreFound: true } gains && SlowRounds(gains) is null;

    public Outcome Try(Attempt attempt)
    {
        if (FirstEpisodeIn(attempt) is not { } first)
            return Outcome.NothingToRead;
        DesignRequest rounds = HasOwnProbe ? attempt.Log.Leading : attempt.Log.From(first);

        // A fit that follows another probe is a second chance for a certificate, and no better a source of estimates.
        bool settlesForEstimates = first == 0 && (situation.ChoosesByTiming || fit == FitKind.Holds);
        if (Gains(rounds, settlesForEstimates) is not { } gains)
            return Outcome.NothingToRead;
        if (!gains.AreFound)
            return first == 0 ? new Outcome.NoGains(gains.WhyNone) : Outcome.NothingToRead;
        return new Outcome.Gains(gains.Design() with { FirstEpisode = first }, SlowRounds(gains));
    }

    // Null if the log holds nothing for this fit.
    private int? FirstEpisodeIn(Attempt attempt)
    {
        ProbeParts log = attempt.Log;
        return (fit, log.First) switch
        {
            (FitKind.PositiveReadings, ProbeKind.Positive) => 0,
            (FitKind.Holds, ProbeKind.Holds or ProbeKind.Random) => 0,
            (FitKind.Delays, ProbeKind.Holds) when log.RestBegins > 0 => log.RestBegins,
            (FitKind.LockStep, ProbeKind.Random) => 0,

            // A first probe that showed nothing in its own way may still add rounds to a fit.
            (FitKind.LockStep, not ProbeKind.Estimating) when situation.AsksForDiagonal && attempt.Finding is null => 0,
            (FitKind.LockStep, ProbeKind.Positive) when situation.Options.Bounds is not null => log.RestBegins,
            _ => null,
        };
    }

    private ClampedGains? Gains(DesignRequest request, bool settlesForEstimates)
    {
        if (fit == FitKind.Delays)
            request = request with { Options = request.Options with { MaxDelay = situation.DelaysToFit } };
        CouplingSource source = fit switch
        {
            FitKind.PositiveReadings => CouplingSource.PositiveProbes,
            FitKind.Holds => CouplingSource.Holds,
            _ => request.Options.MaxDelay > 0 ? CouplingSource.DelayedFit : CouplingSource.Fit,
        };
        return CouplingEvidence.Of(request, source) is { } evidence ? new(request, evidence, settlesForEstimates) : null;
    }

    private double? SlowRounds(ClampedGains gains) =>
        Settling.CallsForDense(gains.SettlingRounds, situation) ? gains.SettlingRounds : null;
}
