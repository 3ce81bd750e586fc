using System.ComponentModel;
using System.Runtime.InteropServices;
using System.Text;

namespace AgentsSim.Hosting.Cluster.Launching;

/// <summary>Another <c>agentssim</c> process. It ends when this is disposed, or when this process ends in any way.</summary>
internal sealed class ChildProcess : IAsyncDisposable
{
    // The program's exit codes for errors that it has explained.
    private const int BadInput = 2;
    private const int MachineFailure = 3;
    private const string ErrorPrefix = "error: ";

    private readonly Process process;
    private readonly Stream orders;
    private readonly Task<string> errors;

    public ChildProcess(string name, ProcessStartInfo start, Action<ChildProcess, PipeMessage> take)
    {
        Name = name;
        try
        {
            process = Process.Start(start)!;
        }
        catch (Win32Exception error)
        {
            throw new MachineException($"cannot start {name}: {error.Message.TrimEnd('.')}. Use fewer nodes, or none.", error);
        }
        (orders, errors) = (process.StandardInput.BaseStream, process.StandardError.ReadToEndAsync());
        Exit = ExitAsync(PipeMessage.ReadAllAsync(process.StandardOutput.BaseStream, message => take(this, message)));
    }

    public string Name { get; }

    /// <summary>Its exit code, once all that it said has been taken.</summary>
    public Task<int> Exit { get; }

    public void Send(PipeMessage message) => message.WriteTo(orders);

    /// <summary>The error that it ended with, which a restart would not mend. Null if it was killed or crashed.</summary>
    public async Task<Exception?> ErrorAsync()
    {
        (int code, string text) = (await Exit, (await errors).Trim());
        string message = text.StartsWith(ErrorPrefix, StringComparison.Ordinal) ? text[ErrorPrefix.Length..] : $"{Name}: {text}";
        return code switch
        {
            BadInput => new InputException(message),
            MachineFailure => new MachineException(message),
            _ => null,
        };
    }

    public async ValueTask DisposeAsync()
    {
        process.Kill();
        await ((Task)Exit).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await process.WaitForExitAsync();
        await orders.DisposeAsync();
        process.Dispose();
    }

    private async Task<int> ExitAsync(Task reading)
    {
        await reading;
        await process.WaitForExitAsync();
        return process.ExitCode;
    }

    /// <summary>
    /// The runtime's own host starts the program's assembly, whether this process is the tool, 'dotnet run' or a test.
    /// </summary>
    public static ProcessStartInfo StartInfo(IEnumerable<string> arguments)
    {
        string program = Path.Combine(AppContext.BaseDirectory, "agentssim.dll");
        string installation = Path.GetFullPath("../../..", RuntimeEnvironment.GetRuntimeDirectory());
        string host = Path.Combine(installation, OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet");
        ProcessStartInfo start =
            File.Exists(host) ? new(host, arguments.Prepend(program)) : new(Environment.ProcessPath!, arguments);
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        start.StandardErrorEncoding = Encoding.UTF8;
        // A killed process leaves its debugger's pipes behind in the temporary folder.
        start.Environment.TryAdd("DOTNET_EnableDiagnostics", "0");
        return start;
    }
}
