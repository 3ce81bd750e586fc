using System.CommandLine;
using System.Runtime.InteropServices;
using System.Text;
using AgentsSim.Cli.Conversing;
using AgentsSim.Core;

namespace AgentsSim.Cli;

/// <summary>Runs a command, and turns every way that it can end into a message and an exit code.</summary>
internal static class CommandRunner
{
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
            Failure failure = Failures.Explain(error);
            new Terminal(args.Contains("--json")).Fail(failure.Message, failure.Code);
            if (Environment.GetEnvironmentVariable(Failures.TraceVariable) == "1")
                Console.Error.WriteLine(error);
            return failure.Code;
        }
    }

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
