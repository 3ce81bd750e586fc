using System.Text.Json;
using System.Text.Json.Serialization;

namespace AgentsSim.Regulator.Rounds;

/// <summary>A <see cref="RegulatorSetup"/> as a member's file holds it, and as a checkpoint's fingerprint sees it.</summary>
public sealed record StoredRegulator(
    [property: JsonPropertyOrder(-3)] StoredBrief Brief, [property: JsonPropertyOrder(-2)] StoredBrief.SteerKeys Steer,
    RecordKind Record, StoredKey ProbeKey, StoredKey ObservationKey, int[][] AgentsOfNode)
{
    /// <summary>A file of version 1 has the scenario's whole timing here, and no <c>play</c> in its brief.</summary>
    [JsonPropertyOrder(-1)]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public StoredTiming? Timing { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public byte[]? FormerFingerprint { get; init; }

    public static StoredRegulator Of(RegulatorSetup setup) => new(
        StoredBrief.Of(setup.Brief) with { Play = StoredPlay.Of(setup.Timing) }, new(setup.Steer.Rounds, setup.Steer.Tolerance),
        setup.Record, new(setup.ProbeKey.Value), new(setup.ObservationKey.Value), setup.AgentsOfNode)
    {
        FormerFingerprint = setup.FormerFingerprint,
    };

    /// <summary>For a file of version 1, <see cref="RegulatorSetup.Timing"/> is still to be filled in.</summary>
    /// <exception cref="JsonException">The file says nothing of the timing, or says it in both ways.</exception>
    public RegulatorSetup Restore()
    {
        if (Timing is null == Brief.Play is null)
            throw new JsonException();
        return new(
            Brief.Restore(), new(Steer.Rounds, Steer.Tolerance), Brief.Play?.Restore() ?? new(), Record, new(ProbeKey.Value),
            new(ObservationKey.Value), AgentsOfNode)
        {
            FormerFingerprint = FormerFingerprint,
        };
    }
}
