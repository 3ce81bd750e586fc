namespace AgentsSim.Analysis.Privacy.Inference;

/// <summary>What a log gives away. Whatever it does not determine is null.</summary>
/// <param name="Q">Each agent's q.</param>
/// <param name="D">Each agent's d.</param>
/// <param name="Coupling">wₙPₙₘ, as a list of rows. No log can split it into w and P.</param>
/// <param name="Neighbors">For each agent, the positions (from 0) of those whose coupling stands out from the noise.</param>
public sealed record Estimate(double[] Q, double[]? D, double[][]? Coupling, int[][]? Neighbors);

public enum InferenceMethod
{
    /// <summary>Each action is regressed on everyone's last actions and the agent's own last intervention.</summary>
    LeastSquares,

    /// <summary>The same with lags, and only on the rounds in which the agent moved.</summary>
    Delayed,

    /// <summary>Only the first rounds of episodes with a common start are compared.</summary>
    FirstRounds,
}

/// <param name="Method">How the estimate was found.</param>
/// <param name="Estimate">The parameters.</param>
/// <param name="Residual">The standard error of an action, for the agent that is fitted worst.</param>
/// <param name="IsExact">Rounding explains the residual.</param>
public sealed record Fit(InferenceMethod Method, Estimate Estimate, double Residual, bool IsExact)
{
    /// <summary>The most rounds of delay that the fit allowed for.</summary>
    public int MaxDelay { get; init; }

    /// <summary>A richer model, or less data, always fits a little better.</summary>
    public bool IsClearlyBetterThan(Fit other) => !other.IsExact && (IsExact || Residual < 0.5 * other.Residual);
}

/// <summary>A valid log that does not determine the parameters. The message says what it lacks.</summary>
public sealed class UninformativeLogException(string message) : Exception(message);
