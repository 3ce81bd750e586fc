namespace AgentsSim.Design.Methods;

/// <summary>The private parameters that a short log gives away to a regulator that knows the network.</summary>
internal static class NetworkParameters
{
    /// <summary>Null if the log does not determine them.</summary>
    public static ParameterEstimate? Of(ProbeLog log, KnownNetwork network, CancellationToken cancel)
    {
        var request = DesignRequest.Of(log, new double[log.Names.Count], new() { Network = network }, null, cancel);
        NetworkFit fit;
        try
        {
            fit = NetworkFit.Of(request);
        }
        catch (DesignException)
        {
            return null;
        }

        // An agent's own last action counts by its inertia, which scales down all its other coefficients.
        double[] q = Vectors.Of(fit.Agents.Length, n => (1 - fit.Coupling[n, n]) / fit.Agents[n].Response.Value);
        double[] d = fit.Each(agent => agent.Constant.Value / agent.Response.Value);
        bool listed = q.Length <= ParameterRegression.MostAgents;
        double[][]? coupling = listed ? [.. fit.Agents.Select((agent, n) => Row(agent, n, q.Length))] : null;
        int[][]? neighbors = coupling?.Select(row => Enumerable.Range(0, row.Length).Where(m => row[m] != 0).ToArray()).ToArray();
        var estimate = new ParameterEstimate(InferenceMethod.LeastSquares, q, d, coupling, neighbors)
        {
            Residual = fit.Residual,
            IsExact = fit.Agents.All(agent => agent.Fits),
            Network = network,
        };
        return estimate.AppraisedBy(log, () => NetworkStatistics.Of(fit, request));
    }

    private static double[] Row(AgentResponse response, int agent, int agents)
    {
        double[] row = new double[agents];
        foreach ((int i, int source) in response.Heard.Index())
        {
            if (source != agent && Math.Abs(response.Couplings[i]) > response.CouplingErrors[i])
                row[source] = response.Couplings[i] / response.Response.Value;
        }
        return row;
    }
}
