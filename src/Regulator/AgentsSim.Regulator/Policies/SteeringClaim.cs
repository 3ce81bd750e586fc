using System.Text.Json.Serialization;

namespace AgentsSim.Regulator;

/// <summary>What the regulator steers by, and what it claims of that from its own observations.</summary>
public sealed record SteeringClaim
{
    /// <summary>Counts the run's designs from 1. The newest is always the one in use.</summary>
    public int Design { get; init; } = 1;

    /// <summary>How many of them followed a new probe.</summary>
    public int Redesigns { get; init; }

    /// <summary>The round of steering in which the design's probe began, unless that was before steering.</summary>
    public int? ProbedFrom { get; init; }

    public int? ProbedUntil { get; init; }

    /// <summary>The round of steering whose state the claim was last checked on.</summary>
    public int Since { get; init; }

    /// <summary>Why the design's certificate no longer applies.</summary>
    [JsonIgnore]
    public Reason? Doubt
    {
        get => Reasons.Stored(DoubtKind, DoubtWords);
        init
        {
            DoubtWords = value?.Words;
            DoubtKind = value?.Kind;
        }
    }

    /// <summary>What the user should hear of this design's use.</summary>
    public string? Remark { get; init; }

    /// <summary>The design was made for another target or budget.</summary>
    public bool KeptGains { get; init; }

    /// <summary>How far each agent's d seems to have moved since the probe.</summary>
    public double[]? Shift { get; init; }

    // A checkpoint holds the doubt's words where earlier releases kept them, and its kind beside them.
    [JsonInclude]
    [JsonPropertyName("doubt")]
    private string? DoubtWords { get; init; }

    [JsonInclude]
    private ReasonKind? DoubtKind { get; init; }
}
