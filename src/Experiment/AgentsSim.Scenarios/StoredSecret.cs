using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Games;

namespace AgentsSim.Scenarios;

/// <summary>Where the secret behind the masks comes from: the scenario's seed, or the system's generator.</summary>
public enum SecretSource { Seed, Random }

/// <summary>A random secret, kept beside the resolved scenario on the agents' side of the run folder.</summary>
[Format(1)]
public sealed record StoredSecret(byte[] Secret) : VersionedFile
{
    public const string Name = "agents/secret.json";

    public static string PathBeside(string scenario) => Path.Combine(Path.GetDirectoryName(scenario) ?? "", Name);

    /// <summary>Null if the folder was passed on without it.</summary>
    internal static byte[]? Beside(string scenario)
    {
        string path = PathBeside(scenario);
        byte[]? secret = File.Exists(path) ? JsonFile.Read<StoredSecret>(path).Secret : null;
        if (secret is { Length: not Masking.SecretBytes })
            throw new InputException($"{path}: the secret is damaged. Restore the file, or move it away.");
        if (OwnFiles.HasChanged(path))
        {
            throw new InputException(
                $"{path} is not the secret that this run wrote: it is another run's, or was edited. Restore the run's own " +
                "file. A report or an audit can also do without it.");
        }
        return secret;
    }

    internal void WriteBeside(string scenario) => JsonFile.Write(PathBeside(scenario), this, ownerOnly: true);
}
