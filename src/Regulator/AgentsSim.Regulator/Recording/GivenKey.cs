namespace AgentsSim.Regulator.Recording;

/// <summary>
/// <c>regulator/key.json</c>: the key that the regulator was given for its probe. It follows from the seed, so an audit can
/// test guesses against it as the regulator could.
/// </summary>
[Format(1)]
public sealed record GivenKey(ulong ProbeKey) : VersionedFile
{
    /// <summary>Null for a design, or a run of the first release.</summary>
    public static RandomKey? In(RunFolder folder) =>
        File.Exists(folder.RegulatorKey) ? new(JsonFile.Read<GivenKey>(folder.RegulatorKey).ProbeKey) : null;
}
