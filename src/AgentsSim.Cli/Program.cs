using System.CommandLine;
using AgentsSim.Cli;
using AgentsSim.Cli.Commands;

var root = new RootCommand("Simulate network games on actors, and steer them with a controller designed from data.")
{
    InitCommand.Create(),
    RunCommand.Create(),
    ResumeCommand.Create(),
    ReportCommand.Create(),
    DesignCommand.Create(),
    VerifyCommand.Create(),
    SweepCommand.Create(),
    AuditCommand.Create(),
    PrivacyCommand.Create(),
    SplitCommand.Create(),
    NodeCommand.Create(),
    NetworkCommand.Create(),
    SdpCommand.Create(),
    SweepNodeCommand.Create(),
};
return (int)await CommandRunner.RunAsync(root, args);
