using System.Text.Json.Serialization;

namespace AgentsSim.Design.Files;

internal sealed record StoredBudget(StoredArray Min, StoredArray Max);

internal sealed record StoredMemory(int Actions, int Interventions, StoredArray Gain, StoredArray Initial);

internal sealed record StoredModel(StoredArray[] ActionLags, StoredArray[] InterventionLags, StoredArray Constant);

internal sealed record StoredSelfTuning(StoredArray? Step, double StepWithoutBudget, double Tolerance);

/// <summary>The layout of <c>design.json</c>. The law and the certificate each fill in their own fields.</summary>
[Format(3)]
internal sealed record StoredDesign : VersionedFile
{
    public required DesignMethod Method { get; init; }
    public int? Theorem { get; init; }
    public required bool Certified { get; init; }
    public string? WhyNotCertified { get; init; }
    public IReadOnlyList<string> Assumes { get; init; } = [];

    public bool StartCertified { get; init; }
    public double? StartValue { get; init; }
    public required double Decay { get; init; }
    public double? Eta { get; init; }
    public int MaxDelay { get; init; }
    public double? NoiseBound { get; init; }
    public double? Multiplier { get; init; }
    public double? Residual { get; init; }
    public double? SuggestedNoiseBound { get; init; }
    public double Seconds { get; init; }
    public IReadOnlyList<string> Warnings { get; init; } = [];
    public CoveredTiming Timing { get; init; } = CoveredTiming.LockStep;
    public DelayMargins? Margins { get; init; }
    public required StoredArray Target { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public StoredGoalChoice? Goal { get; init; }

    public StoredArray? Start { get; init; }
    public StoredBudget? Budget { get; init; }
    public StoredBudget? Bounds { get; init; }
    public bool Taxes { get; init; }
    public StoredArray? UStar { get; init; }
    public StoredArray? UStarError { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public StoredArray? UStarStandardError { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public FitQuality? Fit { get; init; }

    public StoredArray? Rho { get; init; }
    public required StoredArray Z0 { get; init; }
    public StoredArray? ZStar { get; init; }
    public required StoredArray Kx { get; init; }
    public required StoredArray Kz { get; init; }
    public StoredMemory? Memory { get; init; }

    [JsonPropertyName("X")]
    public StoredArray? X { get; init; }

    [JsonPropertyName("Z")]
    public StoredArray? Z { get; init; }

    [JsonPropertyName("S")]
    public StoredArray? S { get; init; }

    public string? Choice { get; init; }

    public TimingBounds? TimingBounds { get; init; }

    public int FirstEpisode { get; init; }

    public bool Clamped { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public StoredSelfTuning? SelfTuning { get; init; }

    public bool MeanSquare { get; init; }

    public CouplingSource? Evidence { get; init; }

    public StoredArray? Kappa { get; init; }

    public StoredArray? Weights { get; init; }

    public StoredArray? Ratios { get; init; }

    public double? NoiseLevel { get; init; }

    public StoredModel? Model { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Knows { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public StoredArray? Network { get; init; }
}
