using System.Text.Json.Serialization;

namespace AgentsSim.Regulator.Recording;

/// <summary>One kind of message that reached the regulator's side, with how many came and how many actions they held.</summary>
public sealed record MessageCount(string Kind, IReadOnlyList<string> Fields, long Messages, long Values)
{
    /// <summary>Their length, without Akka's envelopes. It is 0 in one process, and for Akka's own messages.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public long Bytes { get; init; }
}

/// <summary>Everything that crossed from the agents to the regulator: <c>regulator/boundary.json</c>.</summary>
[Format(1)]
public sealed record BoundaryRecord(IReadOnlyList<MessageCount> Messages) : VersionedFile;
