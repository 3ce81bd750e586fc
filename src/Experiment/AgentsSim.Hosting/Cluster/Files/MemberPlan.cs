using AgentsSim.Protocol.Settings;

namespace AgentsSim.Hosting.Cluster.Files;

/// <summary>
/// Marks a folder as the unfinished work of one member of a deployment, and says how <c>node</c> was started there. It
/// lies among the checkpoints, and goes with them when the run has ended.
/// </summary>
[Format(1)]
public sealed record MemberPlan(
    Guid Deployment, string Member, string File, string? Listen, bool Insecure, string? Wait, HostingKind? Hosting = null)
    : VersionedFile
{
    public static bool IsIn(RunFolder folder) => Path.Exists(PathIn(folder));

    public static MemberPlan? Find(RunFolder folder) => IsIn(folder) ? JsonFile.Read<MemberPlan>(PathIn(folder)) : null;

    public void Save(RunFolder folder) => JsonFile.Write(PathIn(folder), this);

    private static string PathIn(RunFolder folder) => Path.Combine(folder.Checkpoints, "member.json");
}
