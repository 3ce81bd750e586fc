namespace AgentsSim.Design.Methods;

/// <summary>Theorem 1 in closed form: every agent has its own input, so each can be given the same 2×2 loop.</summary>
internal static class PolePlacement
{
    // Faster poles break down when agents revise at random or messages are lost.
    private const double GentlePole = 0.5;

    // A double pole needs room below the rate that it is to prove.
    private const double ShareOfDecay = 5.0 / 9;

    /// <summary>The loop F of an action and its summed error, and an X_F that proves its decay. Null as for Of.</summary>
    public static (MatrixView Loop, MatrixView X)? OfOneAgent(double decay)
    {
        double pole = Math.Min(GentlePole, ShareOfDecay * decay), onAction = 2 * pole - 1, onSum = (1 - pole) * (1 - pole);
        var loop = new MatrixView([onAction, -1, onSum, 1], 2, 2);
        return MatrixEquations.Lyapunov(Matrices.Scaled(loop, 1 / decay), MatrixView.Identity(2)) is { } x ? (loop, x) : null;
    }

    /// <summary>
    /// The K with A + BK = F ⊗ I, and X = X_F ⊗ diag(units)². Null if the decay is too near 0 for floating point.
    /// </summary>
    public static Candidate? Of(IFittedResponses fit, double[] units, double decay)
    {
        int n = fit.Agents;
        if (OfOneAgent(decay) is not var (loop, small))
            return null;

        MatrixView wanted = MatrixView.Zeros(n, 2 * n), x = MatrixView.Zeros(2 * n, 2 * n);
        ((MatrixView)Matrices.Scaled(fit.Coupling, -1)).CopyTo(wanted.ColumnRange(0, n));
        for (int i = 0; i < n; i++)
        {
            wanted[i, i] += loop[0, 0];
            wanted[i, n + i] = loop[0, 1];
            double square = units[i] * units[i];
            (x[i, i], x[n + i, n + i]) = (square * small[0, 0], square * small[1, 1]);
            x[i, n + i] = x[n + i, i] = square * small[1, 0];
        }
        return LuFactor.Of(fit.Response) is { } response
            ? new(DesignMethod.Structured, decay, response.Solve(wanted), x.AsMatrix())
            : null;
    }
}
