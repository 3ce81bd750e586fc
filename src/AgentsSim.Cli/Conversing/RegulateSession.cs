using AgentsSim.Analysis.Reports;
using AgentsSim.Cli.Running;
using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Hosting;
using AgentsSim.Regulator;
using AgentsSim.Regulator.Policies;
using AgentsSim.Regulator.Recording;
using AgentsSim.Regulator.Rounds;

namespace AgentsSim.Cli.Conversing;

/// <summary>The protocol of <c>regulate</c>, from the greeting to the closing table.</summary>
internal sealed class RegulateSession(RegulateArguments arguments, JsonLines lines, Terminal terminal)
{
    private const string Example = """{"actions": […]}, and on the first line "agents" if they have names""";

    // Until they are counted, a line may be as long as this many agents need.
    private const int MostAgents = 1_000_000;

    private readonly RunFolder folder = new(arguments.Out);
    private RegulatorBrief? brief;

    public ExitCode Run()
    {
        if (arguments is { Agents: { } agents, ReadsValuesFromFiles: false })
            _ = arguments.BriefFor(agents, named: null, _ => { });
        OutputFolder output = ResultFolder.At(folder.Root, arguments.Force, RunFolder.Names, arguments.InputFiles);
        using IDisposable exclusive = output.Hold();
        if (arguments.Source is null)
            WarmUp.ForDesign(withBudget: arguments.Budget is not null);

        double[]? first = Ask(Reply.Of(json => json.WriteNumber("protocol", Conversation.Protocol)));
        if (first is null && (arguments.Agents is null || arguments.ReadsValuesFromFiles))
        {
            terminal.Note("The input ended before any actions, so there is nothing to write.");
            return ExitCode.Done;
        }
        brief ??= arguments.BriefFor(arguments.Agents!.Value, named: null, terminal.Warn);
        output.Clear();
        if (arguments.Source is null && ProbeLength.Forecast(brief.Settings) is { } forecast)
            terminal.Note(forecast);
        (RunOutcome outcome, bool gaveUp) = Regulate(brief, first);

        foreach (string warning in outcome.Summary.Warnings)
            terminal.Warn(warning);
        RunReport.Write(folder, terminal.Warn);
        ClosingTable.Print(terminal, folder, outcome, brief.NamesOrIds(), brief.Settings, nash: null);
        if (!gaveUp)
            return ExitCode.Done;
        lines.Say(Reply.Fatal($"No design. {outcome.Summary.Reason}", ExitCode.NegativeAnswer));
        return ExitCode.NegativeAnswer;
    }

    private (RunOutcome, bool GaveUp) Regulate(RegulatorBrief told, double[]? first)
    {
        using var regulator =
            new OutsideRegulator(told, arguments.Steer, Deployment.ProbeKey(arguments.Seed), folder, arguments.Source?.Saved);
        for (double[]? actions = first; actions is not null;)
        {
            if (regulator.Intervene(actions, terminal, lines.Gone) is not { } advice)
                return (regulator.Conclude(), !lines.Gone.IsCancellationRequested);
            actions = Ask(Reply.Of(json =>
            {
                json.WriteNumbers("interventions", advice.Interventions);
                json.WriteString("phase", Wording.Key(advice.Phase));
                json.WriteBoolean("certified", advice.WhyNotCertified is null);
                if (advice is { Phase: Phase.Steer, WhyNotCertified: { } reason })
                    json.WriteString("why_not_certified", reason);
            }));
        }
        return (regulator.Conclude(), false);
    }

    private double[]? Ask(byte[] line)
    {
        int? agents = brief?.Settings.Target.Length ?? arguments.Agents;
        return lines.Ask(line, JsonLines.LongestLine(agents ?? MostAgents), request =>
        {
            request.Allow(Example, brief is null ? ["actions", "agents"] : ["actions"]);
            double[] actions = request.Numbers("actions", agents);
            string[]? names = request.Names("agents");
            if (names is not null && names.Length != actions.Length)
                throw new InputException($"\"agents\" has {names.Length} names for {actions.Length} actions. Give one for each.");
            brief ??= BriefFor(actions.Length, names);
            return actions;
        });
    }

    private RegulatorBrief BriefFor(int agents, string[]? names)
    {
        try
        {
            return arguments.BriefFor(agents, names, terminal.Warn);
        }
        catch (InputException bad) when (names is null && arguments.ReadsValuesFromFiles)
        {
            throw new InputException($"{bad.Message} If the agents have names, send them as \"agents\" on the first line.", bad);
        }
    }
}
