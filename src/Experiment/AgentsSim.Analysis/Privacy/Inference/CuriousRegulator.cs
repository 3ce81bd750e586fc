using AgentsSim.Design;
using AgentsSim.Design.Delays;
using AgentsSim.Design.Diagonal;

namespace AgentsSim.Analysis.Privacy.Inference;

/// <summary>Infers the agents' private parameters. It is handed a log and nothing else.</summary>
internal static class CuriousRegulator
{
    // Delays that nobody announced are looked for too, as long as that is cheap.
    private const int UnannouncedDelay = 3;
    private const int MostAgentsWithDelays = 60;

    /// <summary>
    /// Tries plain least squares, then models with delays and missed revisions, and keeps the simplest that fits.
    /// </summary>
    /// <exception cref="UninformativeLogException">The log does not even determine q.</exception>
    public static Fit Infer(ProbeLog log, int maxDelay, CancellationToken cancel)
    {
        int agents = log.Names.Count;
        Fit? best = null;
        string lack = $"The couplings are estimated for at most {LeastSquares.MostAgents} agents, and this log has {agents}.";
        try
        {
            best = agents <= LeastSquares.MostAgents ? LeastSquares.Of(log, cancel) : null;
        }
        catch (UninformativeLogException why)
        {
            lack = why.Message;
        }
        int[] delays = agents <= MostAgentsWithDelays ? [0, 1, UnannouncedDelay, maxDelay] : maxDelay > 0 ? [maxDelay] : [];
        foreach (int delay in delays.Distinct().Order().TakeWhile(_ => best is not { IsExact: true }))
        {
            if (WithDelays(log, delay, cancel) is { } fit && (best is null ? fit.IsExact : fit.IsClearlyBetterThan(best)))
                best = fit;
        }
        return best ?? FromFirstRounds(log) ?? throw new UninformativeLogException(lack);
    }

    /// <summary>The same kind of fit on another log; null if that log is not enough for it.</summary>
    public static Fit? Repeat(Fit fit, ProbeLog log, CancellationToken cancel)
    {
        try
        {
            return fit.Method switch
            {
                InferenceMethod.LeastSquares => LeastSquares.Of(log, cancel),
                InferenceMethod.Delayed => WithDelays(log, fit.MaxDelay, cancel),
                _ => FromFirstRounds(log),
            };
        }
        catch (UninformativeLogException)
        {
            return null;
        }
    }

    private static Fit? WithDelays(ProbeLog log, int maxDelay, CancellationToken cancel)
    {
        DelayFit fit;
        try
        {
            fit = DelayFit.Of(log, maxDelay, cancel);
        }
        catch (DesignException)
        {
            return null;
        }
        // A log that several games fit exactly would give one of them with a confidence that it has not earned.
        if (fit is { IsExact: true, Play.EveryoneRevises: true, WhyNotCertain: not null })
            return null;

        // At rest all lags of an action are equal, so their weights add up; the agent's own is inertia.
        Response[] responses = fit.Play.Responses;
        double[] q = new double[responses.Length];
        double[][] coupling = [.. responses.Select(_ => new double[responses.Length])];
        for (int agent = 0; agent < responses.Length; agent++)
        {
            foreach (Tap tap in responses[agent].Actions)
                coupling[agent][tap.Source] += tap.Weight / responses[agent].Sensitivity;
            (q[agent], coupling[agent][agent]) = ((1 / responses[agent].Sensitivity) - coupling[agent][agent], 0);
        }
        var estimate = new Estimate(
            q,
            [.. responses.Select(response => response.Constant / response.Sensitivity)],
            coupling,
            [.. coupling.Select(row => Enumerable.Range(0, row.Length).Where(source => row[source] != 0).ToArray())]);
        return new(InferenceMethod.Delayed, estimate, fit.Residual, fit.IsExact) { MaxDelay = maxDelay };
    }

    // From a start at zero the neighbors add nothing, and the first response is (d + u)/q.
    private static Fit? FromFirstRounds(ProbeLog log)
    {
        if (Sensitivities.FromFirstRounds(log.Episodes) is not { } slopes)
            return null;
        double[]? d = log.Episodes[0] is { Actions: [var start, var response, ..] } first && Array.TrueForAll(start, x => x == 0)
            ? [.. slopes.Select((slope, agent) => (response[agent] / slope) - first.Interventions[0][agent])]
            : null;
        return new(
            InferenceMethod.FirstRounds, new([.. slopes.Select(slope => 1 / slope)], d, null, null), Residual: 0, IsExact: true);
    }
}
