using System.Text.Json.Serialization;

namespace AgentsSim.Regulator.Recording;

/// <summary>
/// The round of steering whose actions the regulator's model first failed to predict, and for whom: <c>Agents</c> names the
/// first of <c>Count</c>. Unless the model was <c>Refuted</c>, the regulator took it for a shift in d.
/// </summary>
public sealed record ModelFinding(int Round, IReadOnlyList<string> Agents, int Count, bool Refuted)
{
    public const int MostNamed = 100;

    private const int MostSpoken = 8;

    /// <summary>No one round refuted the model, but a long run of them scattered more than the noise bound allows.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool BeyondNoiseBound { get; init; }

    /// <summary>The regulator has an economic goal, so it does not simply keep its gains after a shift.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool UnderGoal { get; init; }

    public string Sighting =>
        $"In steering round {Round} the model stopped fitting {(Count == 1 ? "agent" : "agents")} " +
        string.Join(", ", Agents.Take(MostSpoken)) + (Count > MostSpoken ? $" and {Count - MostSpoken} more" : "");

    public string Words => this switch
    {
        { BeyondNoiseBound: true } =>
            $"{Sighting}: again and again, actions scattered more than the noise bound allows. Either the noise has grown, or " +
            "d keeps moving. The certificate was withdrawn. A new design needs a larger noise bound.",
        { Refuted: true } =>
            $"{Sighting}, and no one shift in d explains the rounds that followed. The certificate was withdrawn.",
        { UnderGoal: true } => $"{Sighting}. The regulator took that for a shift in d, which calls for a new target.",
        _ => $"{Sighting}. The regulator took that for a shift in d, and kept its gains.",
    };
}
