namespace AgentsSim.Design.Methods;

/// <summary>
/// The Riccati equation for agents that revise by chance. Whether one does is noise in proportion to the step that it
/// would take, so gains that are best for the expected play can diverge; these minimize the expected cost.
/// </summary>
internal static class RandomRevisions
{
    private const int MostSteps = 3000;

    // The gains need not be optimal to more digits than the activation is known.
    private const double Settled = 1e-4;

    /// <summary>
    /// A and B are those of the expected play, whose first states are the actions. Null if no gains keep the expected cost
    /// finite.
    /// </summary>
    public static RiccatiSolution? Riccati(
        MatrixView a, MatrixView b, MatrixView q, MatrixView r, double[] activation, CancellationToken cancel)
    {
        int states = a.Rows, agents = activation.Length, both = states + agents;
        MatrixView plant = MatrixView.Zeros(states, both), weights = MatrixView.Zeros(both, both);
        a.CopyTo(plant.ColumnRange(0, states));
        b.CopyTo(plant.ColumnRange(states, agents));
        q.CopyTo(weights.Block(0, states, 0, states));
        r.CopyTo(weights.Block(states, agents, states, agents));
        Tap[][] columns = SparseRows.Of(plant.T.ToMatrix());
        MatrixView expectedSteps = plant.RowRange(0, agents).T.Copy();
        for (int agent = 0; agent < agents; agent++)
            expectedSteps[agent, agent] -= 1;

        MatrixView cost = q.Copy();
        for (int step = 0; step < MostSteps; step++)
        {
            cancel.ThrowIfCancellationRequested();
            MatrixView total = Times(Times(cost, columns).T.Copy(), columns), risks = expectedSteps.Copy();
            Spans.Add(total.Data, 1, weights.Data);
            for (int agent = 0; agent < agents; agent++)
                Spans.Scale(risks.Column(agent), cost[agent, agent] * (1 - activation[agent]) / activation[agent]);
            Dense.MultiplyAdd(total, 1, risks, expectedSteps.T);

            if (CholeskyFactor.Of(total.Block(states, agents, states, agents)) is not { } curvature)
                return null;
            MatrixView mixed = total.Block(states, agents, 0, states), next = total.Block(0, states, 0, states).Copy();
            MatrixView gain = curvature.Solve(mixed);
            Spans.Scale(gain.Data, -1);
            Dense.MultiplyAdd(next, 1, mixed.T, gain);
            Dense.Symmetrize(next);
            if (Enumerable.Range(0, states).All(state => next[state, state] - cost[state, state] <= Settled * next[state, state]))
                return new(next.AsMatrix(), gain.AsMatrix());
            cost = next;
        }
        return null;
    }

    // Most of a lifted plant only shifts its history along.
    private static MatrixView Times(MatrixView dense, Tap[][] sparseColumns)
    {
        MatrixView product = MatrixView.Zeros(dense.Rows, sparseColumns.Length);
        for (int column = 0; column < sparseColumns.Length; column++)
        {
            foreach (Tap entry in sparseColumns[column])
                Spans.Add(product.Column(column), entry.Weight, dense.Column(entry.Source));
        }
        return product;
    }
}
