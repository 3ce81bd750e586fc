using System.ComponentModel;
using AgentsSim.Common;
using AgentsSim.Core;

namespace AgentsSim.Cli;

/// <summary>What the user is told of an error, and how the process ends.</summary>
internal sealed record Failure(ExitCode Code, string Message);

/// <summary>
/// Finds the cause of an error. A machine that runs short shows as many types of exception, often wrapped. Pure.
/// </summary>
internal static class Failures
{
    public const string TraceVariable = "AGENTSSIM_TRACE";

    private const string NoMemory =
        "out of memory. Use a smaller game or a machine with more memory, or raise any limit on it (ulimit -v).";

    // ENOMEM, E_OUTOFMEMORY and ERROR_NOT_ENOUGH_MEMORY.
    private static readonly int[] NoMemoryCodes = [12, unchecked((int)0x8007000E), unchecked((int)0x80070008)];

    public static Failure Explain(Exception error)
    {
        if (error is AggregateException { InnerException: { } inner })
            return Explain(inner);
        if (error is MachineException)
            return new(ExitCode.MachineFailure, error.Message);
        List<Exception> causes = [.. CausesOf(error)];
        if (causes.Find(IsFailureToLoad) is { } unloaded)
        {
            return new(ExitCode.MachineFailure,
                $"a part of AgentsSim could not be loaded: {unloaded.Message.Trim()} The process " +
                "is out of memory or of open files, or the installation is damaged. Check 'ulimit -a', or install it again.");
        }
        if (!causes.Exists(IsLackOfMemory))
            return ByType(error);

        // A damaged file may claim any size, so a reader cannot tell the two apart.
        return error is InputException
            ? new(ExitCode.BadInput, $"{error.Message} If it is sound, reading it needs more memory than this process has.")
            : new(ExitCode.MachineFailure, NoMemory);
    }

    /// <summary>The same failure, for a command whose folder can be carried on.</summary>
    public static MachineException Resumable(MachineException failure, string folder) =>
        failure.Message.Contains("agentssim resume", StringComparison.Ordinal)
            ? failure
            : new($"{failure.Message} Then carry on with: agentssim resume {folder}", failure);

    private static Failure ByType(Exception error) => error switch
    {
        InputException => new(ExitCode.BadInput, error.Message),
        OperationCanceledException => new(ExitCode.Interrupted, "interrupted."),
        FileNotFoundException or DirectoryNotFoundException or PathTooLongException =>
            new(ExitCode.BadInput, $"{error.Message} Check the path."),
        UnauthorizedAccessException =>
            new(ExitCode.MachineFailure, $"{error.Message} Check the permissions, or use another path."),
        IOException =>
            new(ExitCode.MachineFailure, $"{error.Message.TrimEnd('.')}. Check that the disk has room and can be written to."),
        ArgumentOutOfRangeException when error.Message.Contains("too large for the file system", StringComparison.Ordinal) =>
            new(ExitCode.MachineFailure, "a file is too large for the disk, or for the limit on a file's size (ulimit -f)."),
        TypeInitializationException or TaskSchedulerException when error.InnerException is IOException cause => ByType(cause),
        _ => new(
            ExitCode.MachineFailure, $"a fault in AgentsSim: {error.Message} Set {TraceVariable}=1 for details, and report it."),
    };

    private static IEnumerable<Exception> CausesOf(Exception error)
    {
        for (Exception? cause = error; cause is not null; cause = cause.InnerException)
            yield return cause;
    }

    private static bool IsLackOfMemory(Exception error)
    {
        int code = error is Win32Exception native ? native.NativeErrorCode : error.HResult;
        return error is OutOfMemoryException || NoMemoryCodes.Contains(code);
    }

    // The runtime reports a library that it could not map as a file that it did not find, under the assembly's name.
    private static bool IsFailureToLoad(Exception error) => error is FileLoadException or DllNotFoundException
        || (error is FileNotFoundException { FileName: { } name } && name.Contains(", Culture=", StringComparison.Ordinal));
}
