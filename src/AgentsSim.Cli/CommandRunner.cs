using System.CommandLine;
using System.Runtime.InteropServices;
using System.Text;
using AgentsSim.Cli.Conversing;
using AgentsSim.Common;
using AgentsSim.Core;

namespace AgentsSim.Cli;

/// <summary>Runs a command, and turns every way that it can end into a message and an exit code.</summary>
internal static class CommandRunner
{
    private const string TraceVariable = "AGENTSSIM_TRACE";

    /// <summary>Gives a command its action, and the <c>--json</c> option that every command has.</summary>
    public static Command Does(this Command command, Func<ParseResult, Terminal, CancellationToken, Task<ExitCode>> action)
    {
        var json = new Option<bool>("--json") { Description = "Print the result as one JSON value." };
        command.Options.Add(json);
        command.SetAction(async (parsed, cancel) => (int)await action(parsed, new Terminal(parsed.GetValue(json)), cancel));
        return command;
    }

    public static Command Does(this Command command, Func<ParseResult, Terminal, CancellationToken, ExitCode> action) =>
        command.Does((parsed, terminal, cancel) => Task.FromResult(action(parsed, terminal, cancel)));

    public static async Task<ExitCode> RunAsync(RootCommand root, string[] args)
    {
        Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        using var interrupt = new CancellationTokenSource();
        void Interrupt(PosixSignalContext signal)
        {
            // The first signal asks for an orderly end; a second one ends the process.
            signal.Cancel = !interrupt.IsCancellationRequested;
            _ = interrupt.CancelAsync();
        }
        using var onInt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
        using var onTerm = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);

        try
        {
            if (args is [PipedArguments.Flag])
                args = ArgumentsFromInput(interrupt);
            ParseResult parsed = root.Parse(args is [] ? ["--help"] : args, new() { ResponseFileTokenReplacer = null });
            Usage.Require(parsed, args);
            var plain = new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null };
            return (ExitCode)await parsed.InvokeAsync(plain, interrupt.Token);
        }
        catch (Exception error)
        {
            (ExitCode code, string message) = Explain(error);
            new Terminal(args.Contains("--json")).Fail(message, code);
            if (Environment.GetEnvironmentVariable(TraceVariable) == "1")
                Console.Error.WriteLine(error);
            return code;
        }
    }

    public static (ExitCode, string) Explain(Exception error) => error switch
    {
        AggregateException { InnerException: { } inner } => Explain(inner),
        InputException => (ExitCode.BadInput, error.Message),
        MachineException => (ExitCode.MachineFailure, error.Message),
        OperationCanceledException => (ExitCode.Interrupted, "interrupted."),
        FileNotFoundException or DirectoryNotFoundException or PathTooLongException =>
            (ExitCode.BadInput, $"{error.Message} Check the path."),
        UnauthorizedAccessException => (ExitCode.MachineFailure, $"{error.Message} Check the permissions, or use another path."),
        IOException =>
            (ExitCode.MachineFailure, $"{error.Message.TrimEnd('.')}. Check that the disk has room and can be written to."),
        OutOfMemoryException => (ExitCode.MachineFailure, "out of memory. Use a smaller game, or a machine with more memory."),
        _ =>
            (ExitCode.MachineFailure, $"a fault in AgentsSim: {error.Message} Set {TraceVariable}=1 for details, and report it."),
    };

    private static string[] ArgumentsFromInput(CancellationTokenSource interrupt)
    {
        // Nothing has been started yet, so a signal need not wait for the line.
        Task<PipedArguments> reading = Task.Run(() => PipedArguments.Read(LineReader.StandardInput));
        reading.Wait(interrupt.Token);
        PipedArguments piped = reading.Result;
        if (OpenFileLimit.Complaint(piped.Arguments) is { } complaint)
            throw new MachineException(complaint);
        if (piped.EndsWithInput)
            PipedArguments.CancelAtEnd(LineReader.StandardInput, interrupt);
        return piped.Arguments;
    }
}
