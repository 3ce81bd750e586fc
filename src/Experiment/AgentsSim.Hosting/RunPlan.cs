using AgentsSim.Protocol.Settings;

namespace AgentsSim.Hosting;

/// <summary>How an unfinished run was started, for <c>resume</c>. No Nodes means one process.</summary>
[Format(1)]
public sealed record RunPlan(int? Nodes = null) : VersionedFile
{
    /// <summary>The hosting that a <c>resume</c> has changed the run to, in place of its scenario's.</summary>
    public HostingKind? Hosting { get; init; }

    public static RunPlan Of(RunFolder folder) => File.Exists(PathIn(folder)) ? JsonFile.Read<RunPlan>(PathIn(folder)) : new();

    public void Save(RunFolder folder) => JsonFile.Write(PathIn(folder), this);

    private static string PathIn(RunFolder folder) => Path.Combine(folder.Checkpoints, "plan.json");
}
