using System.Text.Json.Serialization;
using AgentsSim.Protocol.Settings;
using AgentsSim.Regulator.Recording;

namespace AgentsSim.Regulator.Rounds;

public enum Stage { Probe, Design, Steer }

/// <summary>Where a run stands between two rounds. Checkpoints store it as JSON, with its vectors beside it in binary.</summary>
public sealed record RunState
{
    public Stage Stage { get; init; }

    /// <summary>The round to play next.</summary>
    public long Round { get; init; }

    public int Episode { get; init; }
    public int ProbeRounds { get; init; }
    public int ProbeEpisodes { get; init; }
    public int SteerRounds { get; init; }
    public int SaturatedRounds { get; init; }
    public long AgentUpdates { get; init; }
    public PhaseSeconds Seconds { get; init; } = new(0, 0, 0);
    public MeasuredStaleness? Staleness { get; init; }

    /// <summary>The largest distance from the target in the last round of steering.</summary>
    public double? Error { get; init; }

    /// <summary>For how many rounds in a row the error has been within the tolerance.</summary>
    public int CalmRounds { get; init; }

    /// <summary>The size of the game's own numbers, which divergence is measured against.</summary>
    public double Scale { get; init; }

    public RunStatus? Ending { get; init; }
    public string? Reason { get; init; }

    /// <summary>The interventions last issued, which the next round plays. Null at the start of an episode.</summary>
    [JsonIgnore]
    public double[]? Issued { get; init; }

    /// <summary>The actions broadcast in this episode, as far back as the observation delay reaches.</summary>
    [JsonIgnore]
    public History Broadcast { get; init; } = History.Before([]);

    public Phase Phase => Stage == Stage.Steer ? Phase.Steer : Phase.Probe;
}
