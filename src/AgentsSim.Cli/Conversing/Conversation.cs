using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace AgentsSim.Cli.Conversing;

/// <summary>Gives standard input and output over to a caller's JSON lines. What people read goes to standard error.</summary>
internal static class Conversation
{
    public const int Protocol = 1;

    private const short BrokenOrClosed = 0x8 | 0x10 | 0x20;

    public static async Task<ExitCode> HoldAsync(
        Terminal terminal, Func<JsonLines, Task<ExitCode>> converse, CancellationToken interrupt)
    {
        Console.SetOut(Console.Error);
        using var lines = new JsonLines(LineReader.StandardInput, OpenOutput(), interrupt)
        {
            IsOutputClosed = IsOutputClosed,
            Warn = terminal.Warn,
        };
        try
        {
            ExitCode code = await converse(lines);
            return interrupt.IsCancellationRequested ? ExitCode.Interrupted : code;
        }
        catch (Exception error)
        {
            Failure failure = Failures.Explain(error);
            lines.Say(Reply.Fatal(failure.Message, failure.Code));
            throw;
        }
    }

    // The console's streams share a lock, so one that waits on a full pipe would hold up standard error too.
    private static Stream OpenOutput()
    {
        if (OperatingSystem.IsWindows())
            return Console.OpenStandardOutput();
        var direct = new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
        return direct.CanSeek ? Console.OpenStandardOutput() : direct;
    }

    // A write would show it too, but a silent caller gives no occasion for one.
    private static bool IsOutputClosed()
    {
        var output = new PollRequest { Descriptor = 1, Wanted = 0, Found = 0 };
        return !OperatingSystem.IsWindows() && Poll(ref output, count: 1, timeout: 0) > 0 && (output.Found & BrokenOrClosed) != 0;
    }

    [DllImport("libc", EntryPoint = "poll")]
    private static extern int Poll(ref PollRequest request, nuint count, int timeout);

    private struct PollRequest
    {
        public int Descriptor;
        public short Wanted;
        public short Found;
    }
}
