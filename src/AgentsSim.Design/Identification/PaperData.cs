namespace AgentsSim.Design.Identification;

/// <summary>
/// The paper's data matrices V₀, Ξ₀ and Ξ₁. With G the pseudo-inverse of [Ξ₀; V₀] and Θ = G[X; Y], the terms of its LMIs
/// are Ξ₀Θ = X, V₀Θ = Y and Ξ₁Θ = AX + BY, where [A B] = Ξ₁G.
/// </summary>
internal static class PaperData
{
    /// <summary>Ξ₁G, and what rounding in the log leaves uncertain of it. Null if [Ξ₀; V₀] lacks full row rank.</summary>
    public static (Plant Plant, Uncertainty Uncertainty)? Reduce(
        Transition[] transitions, double[] target, ResponseFit fit, CancellationToken cancel)
    {
        int n = target.Length, columns = transitions.Count(each => each.Continues);
        MatrixView known = MatrixView.Zeros(3 * n, columns), next = MatrixView.Zeros(n, columns);
        for (int k = 1, column = 0; k < transitions.Length; k++)
        {
            (Transition first, Transition second) = (transitions[k - 1], transitions[k]);
            if (!second.Continues)
                continue;
            double weight = Math.Min(first.Weight, second.Weight);
            Span<double> before = known.Column(column), after = next.Column(column++);
            for (int i = 0; i < n; i++)
            {
                before[i] = weight * (first.Next[i] - first.Actions[i]);
                before[n + i] = weight * (target[i] - first.Actions[i]);
                before[2 * n + i] = weight * (second.Interventions[i] - first.Interventions[i]);
                after[i] = weight * (second.Next[i] - second.Actions[i]);
            }
        }
        // The lower half of Ξ₁ is the difference of the halves of Ξ₀ by definition, so only the upper half is fitted.
        if (Regression.Of(known, next, cancel) is not { } regression)
            return null;
        Plant plant =
            Plant.WithIntegrator(regression.Coefficients.Block(0, n, 0, 2 * n), regression.Coefficients.Block(0, n, 2 * n, n));

        // A column is the difference of two rounds, and carries the errors of both.
        return (plant, new(regression.Factor, Vectors.Of(n, agent => 2 * fit.RoundingError(agent) * Math.Sqrt(columns))));
    }
}
