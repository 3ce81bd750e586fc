using System.CommandLine;
using AgentsSim.Cli.Designing;
using AgentsSim.Design;
using AgentsSim.Regulator;

namespace AgentsSim.Cli.Commands;

internal static class DesignCommand
{
    public static Command Create()
    {
        var command = new Command("design", "Design certified PI gains from a log of actions and interventions.");
        var flags = new DesignFlags(command);
        return command.Does((parsed, terminal, cancel) => Run(flags.Read(parsed), terminal, cancel));
    }

    private static ExitCode Run(DesignArguments arguments, Terminal terminal, CancellationToken cancel)
    {
        WarmUp.ForDesign();
        var folder = new DesignFolder(arguments);
        folder.RequireFree();
        if (arguments.Target?.Count is > 1 and var listed)
            arguments.RequireFeasibleSize(listed);

        ProbeLog log = Reading.Log(arguments.Log, terminal, cancel);
        arguments.RequireFeasibleSize(log.Names.Count);
        RegulatorSettings asked = arguments.For(log.Names, terminal.Warn);
        DesignOptions options = asked.Design;

        ControllerDesign design;
        try
        {
            design = asked.DesignFrom(log, options, terminal, cancel);
        }
        catch (DesignException obstacle)
        {
            terminal.Note($"No design. {obstacle.Message}");
            terminal.Result(new NoDesign(obstacle.Message, obstacle.Reason, obstacle.RoundsNeeded));
            return ExitCode.NegativeAnswer;
        }

        folder.Save(design, log, asked, terminal, cancel);
        DesignSummary.Show(design, log, arguments.Out, terminal);

        // Gains without a certificate are a result, unless a certificate was asked for by declaring a bound.
        bool refused = !design.Certified && options.NoiseBound is not null && design.Method != DesignMethod.Diagonal;
        return refused ? ExitCode.NegativeAnswer : ExitCode.Done;
    }

    private sealed record NoDesign(string Error, DesignFailure Reason, int? RoundsNeeded, bool Certified = false);
}
