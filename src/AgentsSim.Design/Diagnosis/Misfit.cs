namespace AgentsSim.Design.Diagnosis;

/// <summary>Why a log fits no undelayed game, exactly or within the declared bound, and what would help.</summary>
/// <param name="Words">For the user.</param>
/// <param name="Bound">A noise bound that the log keeps.</param>
internal sealed record Misfit(string Words, double Bound)
{
    /// <summary>Null if the log fits.</summary>
    public static Misfit? Of(DesignRequest request, CensoredFit censored)
    {
        if (Symptom(request, censored) is not { } symptom)
            return HeldWithoutCause(request, censored);
        RoundedLog? rounded = RoundedLog.Of(request.Log, censored.Fit);
        double bound = Math.Max(censored.ObservedBound, rounded?.Bound ?? 0);
        string declare = $"--noise-bound {Wording.Number(bound)} (design.noise_bound)";
        if (rounded is { Explains: true })
            return new($"{symptom} Rounding to {rounded.Precision.InWords} explains that: {declare} covers it.", bound);

        request.Report("looking for delays");
        DelayAdvice delays = DelayAdvice.For(request.Log, request.Options.Bounds, censored.Residual, request.Cancel);
        string residual = Wording.Number(censored.Residual, 2);
        if (delays.Explains)
            return new($"The log does not fit the undelayed model (residual {residual}). {delays.Words}", bound);

        // Within a bound that large, the interventions might have no effect at all.
        string noise = bound < request.Log.InterventionEffect(Vectors.Diagonal(censored.Fit.Response))
            ? $"If it is noise, {declare} would fit."
            : $"If it is noise, it reaches {Wording.Number(bound)} and drowns the interventions: probe with larger ones.";
        return new($"{symptom} {delays.Words} {noise}", bound);
    }

    private static string? Symptom(DesignRequest request, CensoredFit censored)
    {
        ResponseFit fit = censored.Fit;
        if (fit.IsExact)
            return null;
        if (request.Options.NoiseBound is not { } bound)
        {
            int agent = Array.IndexOf(fit.Largest, fit.Largest.Max());
            int worst = Enumerable.Range(0, fit.Rounds).MaxBy(k => Math.Abs(fit.Residuals[k, agent]));
            return $"The log does not fit the undelayed model exactly: the residual is {Wording.Number(censored.Residual, 2)} " +
                $"(root mean square), and up to {Wording.Number(fit.Largest[agent], 2)} " +
                $"for {Response(request.Log, agent, worst)}.";
        }
        request.Report("testing the noise bound");
        return NoiseTest.Refute(censored, bound, request.Cancel) is { } found
            ? $"The log contradicts the noise bound {Wording.Number(bound, 8)}: in every undelayed game, " +
              $"some response of agent {request.Log.Names[found.Agent]} is off by more than " +
              $"{Wording.Number(Math.Max(bound, -Wording.RoundUp(-found.Error, 2)), 8)}."
            : null;
    }

    private static Misfit? HeldWithoutCause(DesignRequest request, CensoredFit censored)
    {
        if (request.Options.Bounds is not { } bounds
            || censored.HeldWithoutCause(bounds, request.Options.NoiseBound ?? 0) is not var (agent, k))
        {
            return null;
        }
        double response = censored.Unbounded[k].Next[agent];
        return new(
            $"The log does not fit the bounds: {Response(request.Log, agent, k)} stands at one, but its other rounds call for " +
            $"{Wording.Number(response)}. If it gave no answer then, leave the cell empty.",
            Wording.RoundUp(bounds.Room(agent, response), 2));
    }

    private static string Response(ProbeLog log, int agent, int transition)
    {
        (int episode, int round) = log.Steps().ElementAt(transition);
        return $"agent {log.Names[agent]}" + (log.Origin is { } origin ? $" in {origin.Place(episode, round + 1, agent)}" : "");
    }
}
