using AgentsSim.Design;
using AgentsSim.Tables;

namespace AgentsSim.Cli.Designing;

internal static class Reading
{
    /// <summary>Reads a log on another thread, so that Ctrl+C need not wait for the end of a large file.</summary>
    public static ProbeLog Log(LogSource source, Terminal terminal, CancellationToken cancel) =>
        Task.Run(() => source.Read(terminal.Warn), cancel).WaitAsync(cancel).GetAwaiter().GetResult();
}
