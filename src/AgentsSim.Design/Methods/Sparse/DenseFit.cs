namespace AgentsSim.Design.Methods;

/// <summary>A sparse fit written out in full, for the search and the check of a region, which is dense on any network.</summary>
internal sealed class DenseFit(NetworkFit fit) : IFittedResponses
{
    public Matrix<double> Coupling { get; } = fit.Coupling.ToDense();

    public Matrix<double> Response { get; } = fit.Response.ToDense();

    public double[] Constant { get; } = fit.Each(agent => agent.Constant.Value);

    public static LockStepModel ModelOf(SparseModel model)
    {
        var dense = new DenseFit(model.Fit);
        return new(model.Request, dense, model.SteadyStateInput, model.Fit.Residual)
        {
            Misfit = model.Misfit,
            SuggestedBound = model.SuggestedBound,
            Possible = model.Misfit is null ? (Plant.WithIntegrator(dense.Coupling, dense.Response), Around(model.Fit)) : null,
        };
    }

    public double Moved(int agent) => fit.Agents[agent].Moved;

    // Schur's test: if |Δ| ≤ E entry by entry, and E has row sums r and column sums c, then Δ·diag(1/c)·Δᵀ ⪯ diag(r). It is
    // applied in the agents' own units. The bound grows with their degrees, and not with their number.
    private static Uncertainty Around(NetworkFit fit)
    {
        int n = fit.Agents.Length;
        double[] units = fit.Units(), perUnit = Vectors.Reciprocals(units), probing = fit.Each(agent => agent.Probing);
        double[] ownErrors = fit.Each(agent => agent.Response.Error);
        double[] rows = fit.CouplingErrors.Times(units), columns = fit.CouplingErrors.TransposedTimes(perUnit);

        MatrixView factor = MatrixView.Zeros(2 * n, 2 * n);
        for (int j = 0; j < n; j++)
        {
            factor[j, j] = Math.Sqrt(perUnit[j] / columns[j]);
            factor[n + j, n + j] = Math.Sqrt(units[j] / (probing[j] * ownErrors[j]));
        }
        double[] spread = Vectors.Of(n, i => SparseInequality.Outward * units[i] * (rows[i] + (ownErrors[i] * probing[i])));
        return new(factor, Array.ConvertAll(spread, Math.Sqrt)) { Spread = spread };
    }
}
