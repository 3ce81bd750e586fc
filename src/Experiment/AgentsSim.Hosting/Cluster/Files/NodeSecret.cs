namespace AgentsSim.Hosting.Cluster.Files;

/// <summary>
/// The secret behind a node's masks, which the node draws when it first starts, so that whoever ran <c>split</c> never has it.
/// It outlasts the run, and <c>--force</c> too: a regulator that saw fresh masks on the same values could average them.
/// </summary>
public static class NodeSecret
{
    private const string Prefix = "agents/secret-";

    /// <summary>Whether a file of a node's folder, by its relative name, is the secret of any deployment.</summary>
    public static bool IsNamed(string name) => name.StartsWith(Prefix, StringComparison.Ordinal);

    // Each deployment has its own, since the same mask on a value that has changed would show the change exactly.
    public static string PathIn(RunFolder folder, MemberFile file) =>
        Path.Combine(folder.Root, $"{Prefix}{file.Name}-{file.Deployment:N}.json");

    /// <summary>The file with the secret from the folder, which the caller holds. A secret in the file itself stays.</summary>
    public static MemberFile Supply(MemberFile file, RunFolder folder, Action<string> note)
    {
        if (file.Node is not { Mask: not null, MaskSecret: [] } node)
            return file;
        string path = PathIn(folder, file);
        if (!File.Exists(path))
        {
            if (HasPlayed(folder, file))
            {
                throw new InputException($"{path} is missing, and {file.Name} has played with the masks that it gave. Restore " +
                    "it, or start every member again with --force, which draws new masks and so weakens their guarantee.");
            }
            JsonFile.Write(path, new StoredSecret(Masking.RandomSecret()), ownerOnly: true);
            note($"{file.Name} drew the secret for its masks. Keep {path}, and show it to no one.");
        }
        return file with { Node = node with { MaskSecret = Read(path) } };
    }

    private static bool HasPlayed(RunFolder folder, MemberFile file) =>
        Directory.Exists(folder.Checkpoints) && Directory.EnumerateFiles(folder.Checkpoints, $"{file.Name}.*.checkpoint").Any();

    private static byte[] Read(string path)
    {
        byte[] secret = JsonFile.Read<StoredSecret>(path).Secret;
        return secret.Length == Masking.SecretBytes && !OwnFiles.HasChanged(path)
            ? secret
            : throw new InputException($"{path} is not the secret that this node drew: it is damaged or edited. Restore it.");
    }
}
