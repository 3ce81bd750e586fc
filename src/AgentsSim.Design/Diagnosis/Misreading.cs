namespace AgentsSim.Design.Diagnosis;

/// <summary>
/// Before noise is blamed, tries whether a log from a file means something else than it was read as. A cause is named only
/// if the log, read accordingly, does fit.
/// </summary>
/// <param name="AsRead">The log as it was given; null if it determines no fit.</param>
/// <param name="Findings">Each builds on the one before.</param>
internal sealed record Misreading(Reading? AsRead, List<Finding> Findings)
{
    private const int MostCauses = 3;

    /// <summary>Null if the log fits, or no other reading does.</summary>
    public static Misreading? Of(DesignRequest request)
    {
        ProbeLog log = request.Log;
        if (log.Origin is null || !Trials.CanFit(log))
            return null;
        Func<Reading, Trials, Finding?>[] tests = Tests(log);
        var trials = new Trials(request.Cancel);
        if (tests.Length == 0)
            return null;
        Reading? asRead = trials.Fit(log, request.Options.Bounds);
        List<Finding> findings = [];
        if (asRead is null && Alignment.TryUndetermined(log, request.Options.Bounds, trials) is { } aligned)
            findings.Add(aligned);

        Reading? read = asRead ?? findings.FirstOrDefault()?.Reading;
        while (read is not null && findings.Count < MostCauses && Next(read, tests, trials, request) is { } next)
        {
            findings.Add(next);
            read = next.Reading;
        }
        return findings.Count > 0 ? new(asRead, findings) : null;
    }

    /// <summary>
    /// Gains for the reading that fits, since those of the bent fit are worthless. They are not certified, because nobody
    /// has confirmed that reading.
    /// </summary>
    public ControllerDesign Design(DesignRequest request, DesignPlan plan)
    {
        Reading right = Findings[^1].Reading;
        DesignOptions options = request.Options with { Bounds = right.Bounds };
        string fit = right.Fit.IsExact ? "it fits exactly" : $"the residual is {Wording.Number(right.Censored.Residual, 2)}";
        string misfit = AsRead is { Fit.IsExact: false } ? $" (residual {Wording.Number(AsRead.Censored.Residual, 2)})" : "";
        string why = $"The log does not fit a network game as it was read{misfit}. " +
            $"{string.Join(' ', Findings.Select(finding => finding.Words))} Read that way, {fit}";
        var unconfirmed = Verdict.Fails($"{why}; the gains and u* are for that reading.");
        try
        {
            var reread = DesignRequest.Of(right.Log, request.Target, options, request.Progress, request.Cancel);
            return plan.Design(reread).MarkedBy(unconfirmed, coversStart: false) with
            {
                Residual = AsRead?.Censored.Residual,
                SuggestedNoiseBound = null,
            };
        }
        catch (Exception obstacle) when (obstacle is DesignException or InputException)
        {
            var reason = (obstacle as DesignException)?.Reason ?? DesignFailure.Infeasible;
            throw new DesignException(reason, $"{why}, but there is no design. {obstacle.Message}");
        }
    }

    private static Finding? Next(Reading read, Func<Reading, Trials, Finding?>[] tests, Trials trials, DesignRequest request)
    {
        if (read.Fit.IsExact)
            return Alignment.TryMirror(read, trials);
        request.Report("trying other readings of the log");

        // An error is no slip if the declared bound covers it, or rounding does.
        if (request.Options.NoiseBound >= read.Fit.Largest.Max() || RoundedLog.Of(read.Log, read.Fit) is { Explains: true })
            tests = [.. tests.Except([BadValues.TrySlips])];
        return tests.Select(test => test(read, trials)).OfType<Finding>().FirstOrDefault() ?? Alignment.TryMirror(read, trials);
    }

    // A large log is fitted again only for a cause that a quick sign points to.
    private static Func<Reading, Trials, Finding?>[] Tests(ProbeLog log) =>
        Trials.IsCheap(log) ? [BadValues.TryCodes, Alignment.Try, Clipping.Try, BadValues.TrySlips]
        : BadValues.IsSuspect(log) ? [BadValues.TryCodes]
        : Clipping.IsSuspect(log) ? [Clipping.Try]
        : Alignment.IsSuspect(log) ? [Alignment.Try]
        : [];
}
