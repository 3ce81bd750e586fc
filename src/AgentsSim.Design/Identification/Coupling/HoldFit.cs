namespace AgentsSim.Design.Identification;

/// <summary>One agent's regression of its intervention on the rest points of the holds.</summary>
internal sealed record HoldFit
{
    /// <summary>−d, and then the agent's row of Q − WP.</summary>
    public required double[] Weights { get; init; }

    public required double Q { get; init; }

    /// <summary>The agent's row of M.</summary>
    public required double[] Coupling { get; init; }

    public required int Holds { get; init; }

    /// <summary>The root mean square of what the fit leaves unexplained, in units of the action.</summary>
    public required double Residual { get; init; }

    /// <summary>How far the range of the interventions moves the action.</summary>
    public required double Effect { get; init; }

    public required double Rounding { get; init; }

    /// <summary>The most that a unit of error moves the row.</summary>
    public required double Reach { get; init; }

    /// <summary>The most that a unit of error moves u*.</summary>
    public required double TargetReach { get; init; }

    /// <summary>
    /// The most that the log allows for the norm, over the holds, of the agent's distance from its best response.
    /// </summary>
    public double Unrest { get; private init; }

    /// <summary>Null if the holds in which the agent was free of its bounds do not determine its row.</summary>
    public static HoldFit? Of(int agent, HoldEnd[] all, DesignRequest request)
    {
        int n = request.Agents;
        HoldEnd[] free = Array.FindAll(all, end => !end.StoodAtBound(agent, request.Options.Bounds));
        if (free.Length <= n + Identification.Holds.Spare)
            return null;
        var regressors = new MatrixView([.. free.SelectMany(end => end.Hold.RestPoint.Prepend(1))], n + 1, free.Length);
        double[] held = [.. free.Select(end => end.Hold.Interventions[agent])];
        if (LeastSquares.IfDetermined(regressors.T, request.Cancel) is not { } regression)
            return null;
        (double[] weights, double[] residuals) = regression.Fit(held);
        double q = weights[1 + agent];
        double misfit = Spans.Norm(residuals);
        MatrixView atTarget = Dense.SolveLower(regression.Factor.T, MatrixView.OfColumn([1, .. request.Target]));
        var fit = new HoldFit
        {
            Weights = weights,
            Q = q,
            Coupling = Vectors.Of(n, other => other == agent ? 0 : -weights[1 + other] / q),
            Holds = free.Length,
            Residual = misfit / Math.Abs(q) / Math.Sqrt(free.Length - n - 1),
            Effect = (held.Max() - held.Min()) / Math.Abs(q),
            Rounding = Exactness.Share * Spans.Largest(regressors.Data),
            Reach = ResponseRows.Reach(regression.Factor, 1),
            TargetReach = Spans.Norm(atTarget.Data),
        };
        return fit with { Unrest = fit.UnrestIn(free, agent, request.Options.NoiseBound ?? 0) };
    }

    // The misses are reckoned with the fitted links. The true links differ from them in proportion to the misses themselves,
    // which adds a share of the result to it, and a share below 1 closes the argument.
    private double UnrestIn(HoldEnd[] ends, int agent, double noise)
    {
        double[] sizes = Array.ConvertAll(Coupling, Math.Abs);
        Miss[] misses = Array.ConvertAll(ends, end => end.LargestMiss(agent, sizes, noise));
        double share = Reach * (1 + Spans.Norm(Coupling)) * Spans.Norm(Array.ConvertAll(misses, miss => miss.Exposure));
        return share < 1 ? Spans.Norm(Array.ConvertAll(misses, miss => miss.Size)) / (1 - share) : double.PositiveInfinity;
    }
}
