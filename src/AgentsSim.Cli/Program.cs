using System.CommandLine;
using AgentsSim.Cli;
using AgentsSim.Cli.Commands;

string? complaint = OpenFileLimit.Complaint(args) ?? AddressSpaceLimit.Complaint(args);
if (complaint is null)
    return Run(args);

// By hand, since there may be no room to load the code that prints every other error.
Console.Error.WriteLine("error: " + complaint);
if (Array.IndexOf(args, "--json") >= 0)
    Console.WriteLine($$"""{"error": "{{complaint}}", "exit_code": {{(int)ExitCode.MachineFailure}}}""");
return (int)ExitCode.MachineFailure;

static int Run(string[] args)
{
    var root = new RootCommand("Simulate network games on actors, and steer them with a controller designed from data.")
    {
        InitCommand.Create(),
        RunCommand.Create(),
        ResumeCommand.Create(),
        ServeCommand.Create(),
        RegulateCommand.Create(),
        ReportCommand.Create(),
        DesignCommand.Create(),
        VerifyCommand.Create(),
        SweepCommand.Create(),
        MergeCommand.Create(),
        AuditCommand.Create(),
        PrivacyCommand.Create(),
        SplitCommand.Create(),
        NodeCommand.Create(),
        NetworkCommand.Create(),
        SdpCommand.Create(),
        SweepNodeCommand.Create(),
    };
    return (int)CommandRunner.RunAsync(root, args).GetAwaiter().GetResult();
}
