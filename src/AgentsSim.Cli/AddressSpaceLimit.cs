using System.Runtime.InteropServices;

namespace AgentsSim.Cli;

/// <summary>
/// Under <c>ulimit -v</c> the runtime sets a share of the addresses aside for its heap, and aborts when the rest is used up by
/// threads and libraries. So the limit is checked first, by code that loads next to nothing.
/// </summary>
internal static class AddressSpaceLimit
{
    // What the threads' stacks and the libraries of a run take, about 86 MB, and a margin.
    private const long NeededKilobytes = 128_000;

    // M_ARENA_MAX in glibc's malloc.h.
    private const int MostArenas = -8;

    /// <summary>Null if the limit is enough, or there is none.</summary>
    public static string? Complaint(string[] args)
    {
        if (ProcessFacts.Number(ProcessFacts.Limits, "Max address space") is not { } bytes)
            return null;
        ShareOneArena();
        long used = ProcessFacts.Number(ProcessFacts.Status, "VmSize:") ?? 0;
        return Complaint(args, bytes / 1024, used);
    }

    public static string? Complaint(string[] args, long limitKilobytes, long usedKilobytes)
    {
        bool onlyStarts = args is [] or ["init", ..] || Array.Exists(args, word => word is "--help" or "-h" or "--version");
        if (onlyStarts || limitKilobytes - usedKilobytes >= NeededKilobytes)
            return null;
        return $"out of memory: this process may address {limitKilobytes} kB, and .NET has set most of that aside before " +
            "the command begins. Raise the limit with 'ulimit -v 4000000', or lift it with 'ulimit -v unlimited'.";
    }

    // Otherwise glibc reserves 64 MB of addresses for each thread.
    private static void ShareOneArena()
    {
        try
        {
            _ = SetMallocOption(MostArenas, 1);
        }
        catch (EntryPointNotFoundException)
        {
            // Other C libraries have no arenas.
        }
    }

    [DllImport("libc", EntryPoint = "mallopt")]
    private static extern int SetMallocOption(int option, int value);
}
