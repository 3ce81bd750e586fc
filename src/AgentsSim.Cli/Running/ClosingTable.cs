using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using AgentsSim.Core;
using AgentsSim.Protocol.Settings;
using AgentsSim.Regulator;
using AgentsSim.Regulator.Choosing;
using AgentsSim.Regulator.Prices;
using AgentsSim.Regulator.Recording;
using AgentsSim.Regulator.Rounds;

namespace AgentsSim.Cli.Running;

/// <summary>What the user sees when a run ends.</summary>
internal static class ClosingTable
{
    private const int MostRows = 12;

    /// <summary>
    /// Prints the outcome, and returns the exit code that it means. <paramref name="nash"/> is null where it is not known.
    /// </summary>
    public static ExitCode Print(
        Terminal terminal, RunFolder folder, RunOutcome outcome, IReadOnlyList<string> names, RegulatorSettings told,
        double[]? nash, IEnumerable<string>? remarks = null)
    {
        RunSummary summary = outcome.Summary;
        if (terminal.IsJson)
        {
            JsonNode result = JsonSerializer.SerializeToNode(summary, JsonFile.Options)!;
            result["folder"] = folder.Root;
            terminal.Result(result);
        }
        else if (summary.SteerRounds > 0)
        {
            // A regulator that saw only totals has nothing to show of any agent.
            if (outcome.Actions is not [])
                PrintAgents(terminal, outcome, names, told, nash);
            if (summary.Goal is { Limits.Count: > 0 } goal)
                PrintLimits(terminal, goal);
            else if (summary.Caps.Count > 0)
                PrintCaps(terminal, summary.Caps);
            if (summary.Segments.Count > 1)
                PrintSegments(terminal, summary);
        }
        terminal.Lines(GoalWords.Of(summary, told, names));
        terminal.Lines([.. Ending(outcome), .. VerdictWords.Lines(outcome.Design, summary), .. remarks ?? []]);
        terminal.Line(File.Exists(folder.Report) ? $"Report: {folder.Report}" : $"Run folder: {folder.Root}");
        if (summary.Status == RunStatus.Interrupted)
            terminal.Note($"Interrupted. Carry on with: agentssim resume {folder.Root}");
        else if (summary.Reason is { } reason)
            terminal.Note(reason);
        return summary.Status switch
        {
            RunStatus.Converged => ExitCode.Done,
            RunStatus.Interrupted => ExitCode.Interrupted,
            _ => ExitCode.NegativeAnswer,
        };
    }

    private static void PrintAgents(
        Terminal terminal, RunOutcome outcome, IReadOnlyList<string> names, RegulatorSettings told, double[]? nash)
    {
        RunSummary summary = outcome.Summary;
        List<(string Title, double[]? Values)> columns =
            [("Free Nash", nash), ("Reached", outcome.Actions), ("Intervention", outcome.Interventions)];
        if (!summary.ByPrices)
            columns.Insert(1, ("Target", told.Knowing(summary.Goal?.Targets).GoalAt(summary.SteerRounds).Target));
        terminal.Table(
            ["Agent", .. columns.Select(column => column.Title)],
            names.Take(MostRows).Select((name, agent) =>
                (string[])[name, .. columns.Select(each => Cell(each.Values, agent))]));
        if (names.Count > MostRows)
            terminal.Line($"  and {names.Count - MostRows} more agents");
        terminal.Line();
    }

    private static void PrintLimits(Terminal terminal, GoalSummary goal)
    {
        terminal.Table([.. GoalWords.LimitHeader], GoalWords.LimitRows(goal));
        terminal.Line();
    }

    private static void PrintCaps(Terminal terminal, IReadOnlyList<CapSummary> caps)
    {
        terminal.Table(["Cap", "Limits", "Total", "Price", "Outcome"], caps.Take(MostRows).Select(cap => (string[])
        [
            cap.Name, CapWords.Limits(cap), cap.Total is { } total ? Wording.Number(total, 7) : "-", Wording.Number(cap.Price, 5),
            CapWords.Outcome(cap),
        ]));
        if (caps.Count > MostRows)
            terminal.Line($"  and {caps.Count - MostRows} more caps");
        terminal.Line();
    }

    private static void PrintSegments(Terminal terminal, RunSummary summary)
    {
        IReadOnlyList<SegmentSummary> segments = summary.Segments;
        string[] UnlessSelfTuning(string cell) => summary.SelfTuning ? [] : [cell];
        string[] header = ["From round", "Rounds to settle", "Final error", .. UnlessSelfTuning("Certified")];
        terminal.Table(header, segments.Take(MostRows).Select(each => (string[])
        [
            $"{each.FromRound}", each.SettledRound is { } settled ? $"{settled}" : "-",
            each.FinalError is { } error ? Wording.Number(error, 2) : "-", .. UnlessSelfTuning(VerdictWords.InBrief(each)),
        ]));
        if (segments.Count > MostRows)
            terminal.Line($"  and {segments.Count - MostRows} more segments");
        terminal.Line();
    }

    private static IEnumerable<string> Ending(RunOutcome outcome)
    {
        RunSummary summary = outcome.Summary;
        yield return summary.Status switch
        {
            RunStatus.Converged when summary.FinalError is null =>
                $"Converged: every agent was within the tolerance of its target from round {summary.SettledRound} on.",
            RunStatus.Converged when summary.Segments is [_, .., var last] =>
                $"Converged: settled {last.SettledRound} rounds after the last event, final error {summary.FinalError:G2}.",
            RunStatus.Converged => $"Converged: settled in {summary.SettledRound} rounds, final error {summary.FinalError:G2}.",
            RunStatus.NotConverged => $"Not converged in {summary.SteerRounds} rounds.",
            RunStatus.Diverged => "Diverged, and stopped early. The log is kept.",
            RunStatus.DesignFailed => "No design, so no steering. The log is kept.",
            _ => "Interrupted.",
        };
        if (summary is { SecondHalfErrorMean: { } mean, SecondHalfErrorStd: { } deviation })
        {
            yield return $"Over the second half of steering the error had a mean of {Wording.Number(mean)} and a standard " +
                $"deviation of {Wording.Number(deviation)}.";
        }
        if (summary is { TotalError: { } error, TotalPaid: { } paid })
            yield return $"Total squared error {Wording.Number(error, 5)}; total paid {Wording.Number(paid, 5)}.";
        yield return (summary.ProbeRounds == 0
                ? "There was no probe."
                : $"Probed for {summary.ProbeRounds} rounds in {Wording.Count(summary.ProbeEpisodes, "episode")}.")
            + (summary.SaturatedRounds > 0 ? $" Steering stood at the budget's limit in {summary.SaturatedRounds} rounds." : "");
        if (summary is { ProbeRounds: > 0, ProbeError: { } probeError, ProbePaid: { } probePaid })
        {
            yield return $"The probe added a squared error of {Wording.Number(probeError, 5)}, " +
                $"and paid {Wording.Number(probePaid, 5)}.";
        }
        if (VerdictWords.Choice(outcome.Design) is { } choice)
            yield return choice;
        if (summary.Redesigns > 0)
            yield return $"While steering, it probed and designed again {Wording.Count(summary.Redesigns, "time")}.";
        if (summary.LaterProbes.Where(probe => probe.Outcome != ProbeOutcome.Designed).ToArray() is [_, ..] fruitless)
        {
            yield return $"While steering, {Wording.Count(fruitless.Length, "probe")} of " +
                $"{Wording.Count(fruitless.Sum(probe => probe.Rounds), "round")} in all led to no design.";
        }
        if (summary.Sees == Visibility.Totals)
        {
            yield return outcome.Actions is []
                ? "The regulator saw only totals. Each node has the actions and interventions of its own agents."
                : "The regulator saw only totals, which are in regulator/log.csv. The figures above come from the nodes.";
        }
        if (summary.Hosting is { } hosting)
            yield return HostingChoice.InWords(hosting);
        if (summary.Staleness is { } age)
        {
            yield return "Free mode: this run is not repeatable. Mean staleness: " +
                $"neighbors {age.Neighbor.Mean * 1e3:F1} ms, interventions {age.Intervention.Mean * 1e3:F1} ms, " +
                $"observations {age.Observation.Mean * 1e3:F1} ms.";
        }
        if (outcome.Design?.Margins is { } margins)
            yield return $"Delay margins of the fitted game, for one kind of delay, equal on all links: {margins.Description}.";
    }

    private static string Cell(double[]? column, int agent)
    {
        if (column is null || agent >= column.Length || double.IsNaN(column[agent]))
            return "-";
        string format = Math.Abs(column[agent]) is 0 or (>= 0.01 and < 1e7) ? "F4" : "0.000e+0";
        return column[agent].ToString(format, CultureInfo.InvariantCulture);
    }
}
