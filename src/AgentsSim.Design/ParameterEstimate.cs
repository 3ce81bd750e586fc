namespace AgentsSim.Design;

/// <summary>How a <see cref="ParameterEstimate"/> was found.</summary>
public enum InferenceMethod
{
    /// <summary>Each action is regressed on everyone's last actions and the agent's own last intervention.</summary>
    LeastSquares,

    /// <summary>The same with lags, and only on the rounds in which the agent moved.</summary>
    Delayed,

    /// <summary>Only the first rounds of episodes with a common start are compared.</summary>
    FirstRounds,
}

/// <summary>What a log gives away of the agents' private parameters. Whatever it does not determine is null.</summary>
public sealed class ParameterEstimate
{
    internal ParameterEstimate(InferenceMethod method, double[] q, double[]? d, double[][]? coupling, int[][]? neighbors) =>
        (Method, Q, D, Coupling, Neighbors) = (method, q, d, coupling, neighbors);

    /// <summary>How it was found.</summary>
    public InferenceMethod Method { get; }

    /// <summary>Each agent's q.</summary>
    public double[] Q { get; }

    /// <summary>Each agent's d.</summary>
    public double[]? D { get; }

    /// <summary>wₙPₙₘ, as a list of rows. No log can split it into w and P.</summary>
    public double[][]? Coupling { get; }

    /// <summary>For each agent, the positions (from 0) of those whose coupling stands out from the noise.</summary>
    public int[][]? Neighbors { get; }

    /// <summary>The standard error of an action, for the agent that is fitted worst.</summary>
    public double Residual { get; internal set; }

    /// <summary>Rounding explains the residual.</summary>
    public bool IsExact { get; internal set; } = true;

    /// <summary>For a fit that is not exact: the standard errors of <see cref="Q"/>. Worked out on first use.</summary>
    public double[]? QStandardError => Statistics?.Value?.Agents.Select(agent => agent.QError).ToArray();

    /// <summary>The same for <see cref="D"/>.</summary>
    public double[]? DStandardError => Statistics?.Value?.Agents.Select(agent => agent.UStarError).ToArray();

    /// <summary>For a fit that is not exact: how far to trust it. Worked out on first use.</summary>
    public FitQuality? Fit =>
        field ??= Statistics?.Value is { } statistics ? Appraisal.QualityOf(statistics, Log!, sign: 1, uStar: null) : null;

    /// <summary>At a target of 0.</summary>
    private Lazy<FitStatistics?>? Statistics { get; set; }

    private ProbeLog? Log { get; set; }

    internal int MaxDelay { get; init; }

    internal KnownNetwork? Network { get; init; }

    /// <summary>Tries least squares, then models with delays and missed revisions, and keeps the simplest that fits.</summary>
    /// <exception cref="DesignException">The log does not even determine q.</exception>
    public static ParameterEstimate Of(ProbeLog log, int maxDelay = 0, CancellationToken cancel = default) =>
        CuriousRegulator.Infer(log, maxDelay, cancel);

    /// <summary>Least squares on a known network, which takes far fewer rounds. Null if the log is not enough for it.</summary>
    public static ParameterEstimate? OnNetwork(ProbeLog log, KnownNetwork network, CancellationToken cancel = default) =>
        NetworkParameters.Of(log, network, cancel);

    /// <summary>One round more than each agent's fit has unknowns, so that its error shows.</summary>
    public static int LeastRounds(int agents) => agents + 3;

    /// <summary>The same kind of fit on another log; null if that log is not enough for it.</summary>
    public ParameterEstimate? RepeatOn(ProbeLog log, CancellationToken cancel = default) =>
        Network is null ? CuriousRegulator.Repeat(this, log, cancel) : OnNetwork(log, Network, cancel);

    /// <summary>A richer model, or less data, always fits a little better; this asks for more.</summary>
    public bool IsClearlyBetterThan(ParameterEstimate other) => !other.IsExact && (IsExact || Residual < 0.5 * other.Residual);

    internal ParameterEstimate AppraisedBy(ProbeLog log, Func<FitStatistics?> statistics)
    {
        if (IsExact)
            return this;
        Log = log;
        Statistics = new(statistics);
        return this;
    }
}
