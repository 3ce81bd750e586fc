using AgentsSim.Core;

namespace AgentsSim.Regulator.Recording;

/// <summary>What the regulator was told: <c>regulator/brief.json</c>. No names stands for the ids 1 … N.</summary>
public sealed record RegulatorBrief(IReadOnlyList<string>? Names, RegulatorSettings Settings) : VersionedFile
{
    public IReadOnlyList<string> NamesOrIds() => Names ?? new NumberedNames(Settings.Target.Length);
}
