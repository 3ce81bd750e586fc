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
    private const string Example =
        """{"actions": […]}, with "agents" on the first line if they have names, and a new "target" if you like""";

    // Until they are counted, a line may be as long as this many agents need.
    private const int MostAgents = 1_000_000;

    private readonly RunFolder folder = new(arguments.Out);
    private readonly HashSet<string> warned = [];
    private RegulatorBrief? brief;

    public ExitCode Run()
    {
        if (arguments is { Agents: { } agents, ReadsValuesFromFiles: false })
            _ = arguments.BriefFor(agents, named: null, _ => { });
        OutputFolder output = ResultFolder.At(folder.Root, arguments.Force, RunFolder.Names, arguments.InputFiles);
        using IDisposable exclusive = output.Hold();
        if (arguments is { Source: null, Settings.Probes: true })
            WarmUp.ForDesign(withBudget: arguments.Budget is not null);

        Heard? first = Ask(Reply.Of(json => json.WriteNumber("protocol", Conversation.Protocol)));
        if (first is null && (arguments.Agents is null || arguments.ReadsValuesFromFiles))
        {
            terminal.Note("The input ended before any actions, so there is nothing to write.");
            return ExitCode.Done;
        }
        brief ??= arguments.BriefFor(arguments.Agents!.Value, named: null, terminal.Warn);
        output.Clear();
        if (arguments.Source is null && ProbeLength.Forecast(brief.Settings) is { } forecast)
            terminal.Note(forecast);
        Ending ending = Regulate(brief, first);

        RunOutcome outcome = ending.Outcome;
        Warn(outcome.Summary.Warnings);
        RunReport.Write(folder, terminal.Warn);
        ClosingTable.Print(terminal, folder, outcome, brief.NamesOrIds(), ending.Brief.Settings, nash: null);
        if (!ending.GaveUp)
            return ExitCode.Done;
        lines.Say(Reply.Fatal($"No design. {outcome.Summary.Reason}", ExitCode.NegativeAnswer));
        return ExitCode.NegativeAnswer;
    }

    private Ending Regulate(RegulatorBrief told, Heard? first)
    {
        using var regulator =
            new OutsideRegulator(told, arguments.Steer, Deployment.ProbeKey(arguments.Seed), folder, arguments.Source?.Saved);
        OutsideRound? opening = RoundFrom(first);
        bool hasLeft = opening is null;
        OutsideRound? Play(Advice advice)
        {
            Warn(advice.Warnings);
            OutsideRound? round = RoundFrom(Ask(ReplyTo(advice)));
            hasLeft = round is null;
            return round;
        }
        RunOutcome outcome = regulator.Run(opening, Play, terminal, lines.Gone);
        return new(outcome, regulator.Brief, GaveUp: !hasLeft && !lines.Gone.IsCancellationRequested);
    }

    // A line with only a target is confirmed, and the target is kept for the next line that has actions.
    private OutsideRound? RoundFrom(Heard? heard)
    {
        double[]? target = null;
        while (heard is { Actions: null, Target: { } announced })
        {
            target = announced;
            heard = Ask(Reply.Of(json => json.WriteNumbers("target", announced)));
        }
        return heard is null ? null : new(heard.Actions!) { NewTarget = heard.Target ?? target };
    }

    private static byte[] ReplyTo(Advice advice) => Reply.Of(json =>
    {
        json.WriteNumbers("interventions", advice.Interventions);
        json.WriteString("phase", Wording.Key(advice.Phase));
        json.WriteBoolean("certified", advice.WhyNotCertified is null);
        if (advice is { Phase: Phase.Steer, WhyNotCertified: { } reason })
            json.WriteString("why_not_certified", reason);
        if (advice.ChosenTarget is { } chosen)
            json.WriteNumbers("target", chosen);
        if (advice.Warnings.Count > 0)
            json.WriteStored("warnings", advice.Warnings);
    });

    private void Warn(IEnumerable<string> warnings)
    {
        foreach (string warning in warnings.Where(warned.Add))
            terminal.Warn(warning);
    }

    private Heard? Ask(byte[] line)
    {
        int? agents = brief?.Settings.Target.Length ?? arguments.Agents;
        int longest = JsonLines.LongestLine(agents ?? MostAgents);
        return lines.Ask(line, longest, request => brief is null ? FirstLine(request, agents) : LaterLine(request, brief));
    }

    private Heard FirstLine(Request request, int? agents)
    {
        request.Allow(Example, "actions", "agents", "target");
        double[] actions = request.Numbers("actions", agents);
        string[]? names = request.Names("agents");
        if (names is not null && names.Length != actions.Length)
            throw new InputException($"\"agents\" has {names.Length} names for {actions.Length} actions. Give one for each.");
        RegulatorBrief asked = BriefFor(actions.Length, names);
        double[]? target = TargetIn(request, asked.Settings);

        // Nothing has been designed for the flag's target yet, so the line's can take its place.
        bool replacesFlag = target is not null && arguments.Source is null;
        brief = replacesFlag ? asked with { Settings = asked.Settings with { Target = target! } } : asked;
        return new(actions, replacesFlag ? null : target);
    }

    private static Heard LaterLine(Request request, RegulatorBrief told)
    {
        request.Allow(Example, "actions", "target");
        double[]? target = TargetIn(request, told.Settings);
        bool hasOnlyTarget = target is not null && request["actions"] is null;
        return new(hasOnlyTarget ? null : request.Numbers("actions", told.Settings.Target.Length), target);
    }

    private static double[]? TargetIn(Request request, RegulatorSettings settings)
    {
        if (request["target"] is null)
            return null;
        if (settings.EconomicGoal is not null)
            throw new InputException("Under --goal the regulator chooses the target. Leave \"target\" out of the line.");
        double[] target = request.Numbers("target", settings.Target.Length, settings.AllowsUnsetTargets);
        for (int agent = 0; agent < target.Length; agent++)
        {
            if (settings.Design.Bounds is { } bounds
                && (target[agent] <= bounds.Min[agent] || target[agent] >= bounds.Max[agent]))
                throw new InputException($"Entry {agent + 1} of \"target\" is not strictly inside the bounds. Move it inside.");
        }
        return target;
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

    /// <summary>A line has a round's actions, a new target, or both.</summary>
    private sealed record Heard(double[]? Actions, double[]? Target);

    private sealed record Ending(RunOutcome Outcome, RegulatorBrief Brief, bool GaveUp);
}
