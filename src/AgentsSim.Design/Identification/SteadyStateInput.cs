namespace AgentsSim.Design.Identification;

/// <summary>The interventions u* that hold the target, and a bound on their errors if the log gives one.</summary>
internal sealed record SteadyStateInput(double[] Interventions, double[]? Errors)
{
    /// <summary>Solves x* = c + Mx* + Bu*. Null if B is singular.</summary>
    /// <param name="fit">The fitted responses.</param>
    /// <param name="target">x*.</param>
    /// <param name="radii">How far each agent's row of the fit can be off, as in <see cref="Uncertainty"/>.</param>
    public static SteadyStateInput? Of(ResponseFit fit, double[] target, double[]? radii)
    {
        if (LuFactor.Of(fit.Response) is not { } response)
            return null;
        double[] uStar =
            response.Solve(Vectors.Difference(target, Vectors.Sum(fit.Constant, Dense.Multiply(fit.Coupling, target))));
        if (!Array.TrueForAll(uStar, double.IsFinite))
            return null;
        if (radii is null)
            return new(uStar, null);
        return new(uStar, ErrorBound(fit, [1, .. target, .. uStar], Vectors.AbsoluteProduct(response.Inverse(), radii)));
    }

    /// <summary>An error in an agent's d is the same error in its u*.</summary>
    public SteadyStateInput AllowingFor(double[]? shiftError)
    {
        if (shiftError is null || Errors is null)
            return this;
        double[] errors = Vectors.Sum(Errors, shiftError);
        return this with { Errors = Array.TrueForAll(errors, double.IsFinite) ? errors : null };
    }

    // The error is at most h·gains, where h = ‖R⁻ᵀ[1; x*; u*]‖ at the true u*. That h exceeds the one at the estimate by at
    // most the error's own share, feedback·h, so a feedback below 1 closes the argument.
    private static double[]? ErrorBound(ResponseFit fit, double[] equilibrium, double[] gains)
    {
        int n = fit.Agents;
        double distance = Spans.Norm(((MatrixView)Dense.SolveLower(fit.Factor.T, MatrixView.OfColumn(equilibrium))).Data);
        MatrixView inputs = Dense.SolveLower(fit.Factor.Block(1 + n, n, 1 + n, n).T, MatrixView.Identity(n));
        double feedback = Math.Sqrt(Vectors.Dot(gains, Vectors.AbsoluteProduct(Dense.Gram(inputs), gains)));
        return feedback < 1 ? Vectors.Scaled(gains, distance / (1 - feedback)) : null;
    }
}
