using System.Text.Json.Serialization;

namespace AgentsSim.Analysis.Privacy.Audits;

/// <summary>The stored part of a <see cref="ParameterEstimate"/>.</summary>
public sealed record Estimate(double[] Q, double[]? D, double[][]? Coupling, int[][]? Neighbors)
{
    /// <summary>Absent for an exact fit.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double[]? QStandardError { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double[]? DStandardError { get; init; }

    public static Estimate Of(ParameterEstimate fit) => new(fit.Q, fit.D, fit.Coupling, fit.Neighbors);
}

/// <summary>A distance between estimated and real values, for each kind of parameter that was estimated.</summary>
public sealed record Distance(double Q, double? D, double? Coupling);

/// <summary>The links of the game, how many of them were found, and how many were claimed that do not exist.</summary>
public sealed record LinkScore(int Real, int Found, int Spurious);

/// <summary>The largest errors of an audit of only the first rounds of the log.</summary>
public sealed record GrowthPoint(int Rounds, Distance Error);

/// <summary>What a curious regulator inferred and, where the truth was at hand, how close it came: <c>audit.json</c>.</summary>
[Format(1)]
public sealed record AuditRecord : VersionedFile
{
    public required IReadOnlyList<string> Names { get; init; }
    public required int Rounds { get; init; }
    public required int Episodes { get; init; }

    /// <summary>Null if the regulator saw only totals, as are <see cref="Residual"/> and <see cref="Estimate"/>.</summary>
    public required InferenceMethod? Method { get; init; }

    /// <summary>The fit leaves nothing but rounding unexplained.</summary>
    public required bool Exact { get; init; }

    /// <summary>The standard error of an action, for the agent that is fitted worst.</summary>
    public required double? Residual { get; init; }

    /// <summary>How far to trust the fit. Absent if it is exact.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public FitQuality? Fit { get; init; }

    /// <summary>Why the true game is not one that the audit can fit, if that is known to be so.</summary>
    public string? Caveat { get; init; }

    /// <summary>The largest distance from the true parameters.</summary>
    public Distance? Error { get; init; }

    /// <summary>The mean distance from the true parameters; for the coupling, over the real links.</summary>
    public Distance? MeanError { get; init; }

    /// <summary>The largest distance from the masked values that the agents played with.</summary>
    public Distance? ErrorFromMasked { get; init; }

    public LinkScore? Links { get; init; }
    public IReadOnlyList<GrowthPoint> Growth { get; init; } = [];
    /// <summary>Null if no seeds were tried.</summary>
    public SeedGuess? SeedSearch { get; init; }

    /// <summary>Present if the regulator saw only totals.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public TotalsFindings? Totals { get; init; }

    public required Estimate? Estimate { get; init; }
}
