namespace AgentsSim.Design.Identification;

/// <summary>Infers the agents' private parameters. It is handed a log and nothing else.</summary>
internal static class CuriousRegulator
{
    // Delays that nobody announced are looked for too, as long as that is cheap.
    private const int UnannouncedDelay = 3;
    private const int MostAgentsWithDelays = 60;

    public static ParameterEstimate Infer(ProbeLog log, int maxDelay, CancellationToken cancel)
    {
        int agents = log.Names.Count;
        ParameterEstimate? best = null;
        string lack =
            $"The couplings are estimated for at most {ParameterRegression.MostAgents} agents, and this log has {agents}.";
        try
        {
            best = agents <= ParameterRegression.MostAgents ? ParameterRegression.Of(log, cancel) : null;
        }
        catch (DesignException why)
        {
            lack = why.Message;
        }
        int[] delays = agents <= MostAgentsWithDelays ? [0, 1, UnannouncedDelay, maxDelay] : maxDelay > 0 ? [maxDelay] : [];
        foreach (int delay in delays.Distinct().Order().TakeWhile(_ => best is not { IsExact: true }))
        {
            if (WithDelays(log, delay, cancel) is { } fit && (best is null ? fit.IsExact : fit.IsClearlyBetterThan(best)))
                best = fit;
        }
        return best ?? FromFirstRounds(log) ?? throw new DesignException(DesignFailure.TooLittleData, lack);
    }

    public static ParameterEstimate? Repeat(ParameterEstimate fit, ProbeLog log, CancellationToken cancel)
    {
        try
        {
            return fit.Method switch
            {
                InferenceMethod.LeastSquares => ParameterRegression.Of(log, cancel),
                InferenceMethod.Delayed => WithDelays(log, fit.MaxDelay, cancel),
                _ => FromFirstRounds(log),
            };
        }
        catch (DesignException)
        {
            return null;
        }
    }

    private static ParameterEstimate? WithDelays(ProbeLog log, int maxDelay, CancellationToken cancel)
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
        double[] d = [.. responses.Select(response => response.Constant / response.Sensitivity)];
        int[][] neighbors = [.. coupling.Select(row => Enumerable.Range(0, row.Length).Where(from => row[from] != 0).ToArray())];
        var estimate = new ParameterEstimate(InferenceMethod.Delayed, q, d, coupling, neighbors)
        {
            Residual = fit.Residual,
            IsExact = fit.IsExact,
            MaxDelay = maxDelay,
        };
        return estimate.AppraisedBy(log, () => fit.Statistics(new double[responses.Length]));
    }

    // From a start at zero the neighbors add nothing, and the first response is (d + u)/q.
    private static ParameterEstimate? FromFirstRounds(ProbeLog log)
    {
        if (Sensitivities.FromFirstRounds(log.Episodes) is not { } slopes)
            return null;
        double[]? d = log.Episodes[0] is { Actions: [var start, var response, ..] } first && Array.TrueForAll(start, x => x == 0)
            ? [.. slopes.Select((slope, agent) => (response[agent] / slope) - first.Interventions[0][agent])]
            : null;
        return new(InferenceMethod.FirstRounds, Vectors.Reciprocals(slopes), d, null, null);
    }
}
