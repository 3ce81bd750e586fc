using System.Globalization;

namespace AgentsSim.Cli;

/// <summary>
/// The runtime keeps two descriptors for each library that it loads, and aborts with "Out of memory" when it gets no more. So
/// the limit is checked first, from the bare arguments, by code that loads next to nothing.
/// </summary>
internal static class OpenFileLimit
{
    // The peaks measured for each kind of command, and a margin.
    private const int ToStart = 64, ToAnalyze = 124, ToPlay = 184, ToCluster = 224, PerNode = 2;

    /// <summary>Null if the limit is enough, or unknown.</summary>
    public static string? Complaint(string[] args) => Current() is { } limit ? Complaint(args, limit) : null;

    public static string? Complaint(string[] args, int limit) => Needed(args) is var needed && limit < needed
        ? $"this process may open {limit} files, and the command needs about {needed}. Raise the limit with 'ulimit -n 1024', " +
            "in a shell whose hard limit (ulimit -Hn) allows it, or with the container's or service's nofile setting."
        : null;

    private static int Needed(string[] args)
    {
        if (args is [] or ["init" or PipedArguments.Flag, ..])
            return ToStart;
        if (Array.Exists(args, word => word is "--help" or "-h" or "--version"))
            return ToStart;
        int flag = Array.IndexOf(args, "--nodes");
        if (args[0] is "run" or "serve" or "sweep" && flag >= 0)
        {
            string count = flag + 1 < args.Length ? args[flag + 1] : "";
            bool isCount = byte.TryParse(count, CultureInfo.InvariantCulture, out byte nodes);
            return ToCluster + (isCount ? PerNode * nodes : 0);
        }
        return args[0] switch
        {
            "node" or "sweep-node" => ToCluster,
            "run" or "serve" or "resume" or "sweep" or "privacy" => ToPlay,
            _ => ToAnalyze,
        };
    }

    // The runtime has already raised the soft limit to the hard one.
    private static int? Current() => (int?)ProcessFacts.Number(ProcessFacts.Limits, "Max open files");
}
