namespace AgentsSim.Design.Methods;

/// <summary>A fitted number, and how far the true one can be from it.</summary>
internal readonly record struct Estimate(double Value, double Error);

/// <summary>One agent's fitted response. The errors hold only if it <see cref="Fits"/>.</summary>
/// <param name="Heard">The columns of its row of M.</param>
/// <param name="Couplings">That row.</param>
/// <param name="CouplingErrors">How far each entry of it can be off.</param>
/// <param name="Response">Its entry of B.</param>
/// <param name="Constant">Its entry of c.</param>
/// <param name="UStar">The intervention that holds it at the target. The error is infinite if B's entry could be 0.</param>
internal sealed record AgentResponse(
    int[] Heard, double[] Couplings, double[] CouplingErrors, Estimate Response, Estimate Constant, Estimate UStar)
{
    public bool IsExact { get; init; }

    /// <summary>Its rounds are exact, or do not refute the declared noise bound.</summary>
    public bool Fits { get; init; }

    /// <summary>The standard error of a response; its error is what rounding may add.</summary>
    public Estimate Residual { get; init; }

    /// <summary>A noise bound that its residuals keep.</summary>
    public double ObservedBound { get; init; }

    /// <summary>The root mean square of the part of its interventions that nothing else explains.</summary>
    public double Probing { get; init; }

    /// <summary>How far that moved it.</summary>
    public double Moved => Math.Abs(Response.Value) * Probing;
}
