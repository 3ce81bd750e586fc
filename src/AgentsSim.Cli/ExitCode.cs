namespace AgentsSim.Cli;

internal enum ExitCode
{
    Done = 0,
    NegativeAnswer = 1,
    BadInput = 2,
    MachineFailure = 3,

    /// <summary>The shell's convention for Ctrl+C: 128 + SIGINT.</summary>
    Interrupted = 130,
}
