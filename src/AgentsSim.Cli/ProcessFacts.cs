using System.Globalization;

namespace AgentsSim.Cli;

/// <summary>What Linux says of this process.</summary>
internal static class ProcessFacts
{
    public const string Limits = "/proc/self/limits";
    public const string Status = "/proc/self/status";

    /// <summary>The first number after the label. Null on other systems, and for a limit that is not set.</summary>
    public static long? Number(string file, string label)
    {
        if (!File.Exists(file))
            return null;
        string? line = Array.Find(File.ReadAllLines(file), each => each.StartsWith(label, StringComparison.Ordinal));
        string? first = line?[label.Length..].TrimStart().Split(' ')[0];
        return long.TryParse(first, CultureInfo.InvariantCulture, out long number) ? number : null;
    }
}
