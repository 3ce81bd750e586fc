namespace AgentsSim.Design.Identification;

/// <summary>
/// Equilibria do not depend on timing. So wherever an intervention was held until play came to rest, u = (Q − WP)x − d, and a
/// regression of u on x over such holds gives the whole game.
/// </summary>
internal static class Holds
{
    /// <summary>
    /// The fewest rounds that count as a hold, and the holds beyond an agent's unknowns, in which an error shows.
    /// </summary>
    public const int Shortest = 8, Spare = 5;

    // What is left of the settling is no rounding error, and few spare holds measure it, so the allowance is generous.
    private const double SettlingSafety = 100;

    // Without a declared noise bound, a residual beyond this share of the interventions' effect is no mere lack of settling.
    private const double Settled = 1e-4;

    /// <summary>The largest distance that any action covers in some rounds.</summary>
    public static double Spread(IReadOnlyList<double[]> actions, int from, int to)
    {
        double[] low = [.. actions[from]], high = [.. actions[from]];
        for (int round = from + 1; round <= to; round++)
        {
            double[] now = actions[round];
            for (int n = 0; n < now.Length; n++)
                (low[n], high[n]) = (Math.Min(low[n], now[n]), Math.Max(high[n], now[n]));
        }
        return Spans.Largest(Vectors.Difference(high, low));
    }

    /// <summary>Null unless the log's first episode is a series of holds that determines the game.</summary>
    public static ResponseRows? Of(DesignRequest request)
    {
        int n = request.Agents;
        (double[] Actions, double[] Interventions)[] rests = request.Log.Episodes is [var first, ..] ? [.. RestsIn(first)] : [];
        if (rests.Length <= n + Spare)
            return null;
        Row?[] rows = [.. Enumerable.Range(0, n).Select(agent => Fit(agent, rests, request))];
        if (rows.Any(row => row is null))
            return null;

        double bound = request.Options.NoiseBound ?? 0;
        double typical = Math.Sqrt(rows.Average(row => row!.Residual * row.Residual));
        double ErrorOf(Row row) => Math.Sqrt(row.Holds)
            * (bound + row.Rounding + ((bound > 0 ? Exactness.Safety : SettlingSafety) * Math.Max(typical, row.Residual)));
        double effect = rows.Average(row => row!.Effect);
        bool settled = bound > 0 || typical <= Settled * effect;
        ResponseRows? bounded = settled ? Assemble(rows!, ErrorOf, request.Target) : null;
        if (bounded is not null && bounded.Best().Bound < 1)
            return bounded;
        string obstacle = settled
            ? $"The errors of the holds leave the bound on the coupling at {Wording.Number(bounded?.Best().Bound ?? 1)} or more."
            : $"Play did not come to rest in the holds: the residual is {Wording.Number(typical, 2)}. " +
                "If that is noise, declare its bound (design.noise_bound).";
        return Assemble(rows!, _ => 0, request.Target) is { } rough
            ? rough with { Obstacle = obstacle, SteadyStateInput = rough.SteadyStateInput with { Errors = null } }
            : null;
    }

    // Where noise keeps the actions moving, their mean over the second half of a hold is nearer to the equilibrium.
    private static IEnumerable<(double[], double[])> RestsIn(Episode episode)
    {
        for (int from = 0, to = 1; to <= episode.Rounds(); to++)
        {
            if (to < episode.Rounds() && episode.Interventions[to].SequenceEqual(episode.Interventions[from]))
                continue;
            (int length, double[] held) = (to - from, episode.Interventions[from]);
            from = to;
            if (length < Shortest)
                continue;
            (int half, int late) = (to - (length / 2), to - (length / 4));
            double[][] rounds = Spread(episode.Actions, late, to) > 0.3 * Spread(episode.Actions, half, late)
                ? [.. Enumerable.Range(half, to - half + 1).Select(round => episode.Actions[round])]
                : [episode.Actions[to]];
            yield return (Vectors.Of(held.Length, n => rounds.Average(actions => actions[n])), held);
        }
    }

    // An agent at a bound is not at its best response, so such a hold says nothing of its row.
    private static Row? Fit(int agent, (double[] Actions, double[] Interventions)[] rests, DesignRequest request)
    {
        int n = request.Agents;
        rests = Array.FindAll(rests, rest => request.Options.Bounds?.Holds(agent, rest.Actions[agent]) != true);
        if (rests.Length <= n + Spare)
            return null;
        var regressors = new MatrixView([.. rests.SelectMany(rest => rest.Actions.Prepend(1))], n + 1, rests.Length);
        double[] held = [.. rests.Select(rest => rest.Interventions[agent])];
        if (Regression.Of(regressors, MatrixView.OfColumn(held).T, request.Cancel) is not { } regression)
            return null;
        double[] weights = regression.Coefficients.Row(0).ToArray();
        double q = Math.Abs(weights[1 + agent]);
        double misfit = Spans.Norm(Vectors.Difference(held, Dense.Multiply(regressors.T, weights)));
        MatrixView atTarget = Dense.SolveLower(regression.Factor.T, MatrixView.OfColumn([1, .. request.Target]));
        return new(
            weights, rests.Length, misfit / q / Math.Sqrt(rests.Length - n - 1), (held.Max() - held.Min()) / q,
            Exactness.Share * Spans.Largest(regressors.Data), ResponseRows.Reach(regression.Factor, 1),
            Spans.Norm(atTarget.Data));
    }

    // errorOf bounds the norm, over the holds, of an agent's distance from its best response.
    private static ResponseRows? Assemble(Row[] rows, Func<Row, double> errorOf, double[] target)
    {
        int n = rows.Length;
        double[] q = Vectors.Of(n, agent => rows[agent].Weights[1 + agent]);

        // The fit's error is this share of the true q, of which the fitted one is within the same share.
        double[] shares = Vectors.Of(n, agent => errorOf(rows[agent]) * rows[agent].Reach);
        if (!shares.All(share => share < 0.5))
            return null;
        MatrixView coupling = MatrixView.Zeros(n, n);
        for (int agent = 0; agent < n; agent++)
        {
            for (int other = 0; other < n; other++)
                coupling[agent, other] = other == agent ? 0 : -rows[agent].Weights[1 + other] / q[agent];
        }
        double[] sizes = Vectors.SquaredColumnNorms(coupling.T.Copy());
        var steady = new SteadyStateInput(
            Vectors.Of(n, agent => Vectors.Dot(rows[agent].Weights, [1, .. target])),
            Vectors.Of(n, agent => errorOf(rows[agent]) * rows[agent].TargetReach * Math.Abs(q[agent]) / (1 - shares[agent])));
        return new(
            CouplingSource.Holds, coupling, Vectors.Of(n, agent => shares[agent] * (1 + Math.Sqrt(sizes[agent]))),
            Vectors.Reciprocals(q), Vectors.Of(n, agent => shares[agent] / Math.Abs(q[agent])), steady);
    }

    // Weights are −d and the row of Q − WP. Residual, Effect and Rounding are in units of the action.
    private sealed record Row(
        double[] Weights, int Holds, double Residual, double Effect, double Rounding, double Reach, double TargetReach);
}
