using AgentsSim.Regulator;
using OxyPlot;

namespace AgentsSim.Analysis.Reports;

/// <summary>Actions against targets, interventions against the budget, and the error.</summary>
internal static class SteeringSection
{
    // Once the error is this share of its peak, nothing more can be seen on a linear axis.
    private const double Invisible = 1e-3;

    // Once it is this many times the first error, the targets and the onset of a divergence would be flattened.
    private const double Overwhelming = 20;

    private const int FewestRoundsShown = 20;
    private const int MostAgentsListed = 30;

    public static void Add(Page page, SavedRun run, RunDigest digest, CertifiedPath? path)
    {
        IReadOnlyList<Frame> shown = Transient(run.Summary?.Status, digest, run.Timeline);
        string key = run.Timeline.Key + SectionMarks.Key(digest, shown) + (shown.Count < digest.Steer.Count
            ? $" The first {Words.Count(shown[^1].Step)} of {Words.Count(digest.Steer[^1].Step)} rounds are shown."
            : "");
        var charts = new SteeringCharts(run.Regulator, digest, shown, run.Timeline);
        bool byPrices = run.Regulator.SteersByPrices;
        string error = byPrices
            ? "How far any total is from where its price wants it, or has just moved, over its cap’s largest weight."
            : "The largest distance of any action from its target.";
        string offered = run.Regulator.Sees == Visibility.Totals
            ? "What each agent was offered per unit of action, as its node worked it out. "
            : "What the regulator offered each agent per unit of action. ";
        Picture actions = charts.Actions("actions", byPrices ? "Actions" : "Actions and their targets");
        Picture interventions =
            charts.Interventions("interventions", run.Goal.Budget is null ? "Interventions" : "Interventions and the budget");
        page.Section("Steering")
            .Attach(Picture.Grid("steering", "Actions and interventions", actions, interventions))
            .Figure(actions, (byPrices ? "Each agent’s action." : "Each agent’s action, and its target as a dashed line.") +
                BoundMarks.Key(run.Regulator.Design.Bounds) + key)
            .Figure(interventions, offered + BudgetUse(run) + Paid(run))
            .Figure(Error(run, digest, path), error + (path?.ErrorBound is null
                ? ""
                : " The certificate promises that it stays under the dashed line" +
                    (run.Timeline.Events is [] ? "." : ", until the first event.")));
        if (!byPrices)
        {
            Chart gaps = SectionMarks.OverRounds("gaps", "Distance from the target", "steering", "action − target");
            page.Figure(
                run.Timeline.Mark(gaps, shown[^1].Step).Agents(digest, shown, frame => frame.Gaps).Draw(),
                "Above zero, an agent does more than its target; below, less.");
        }
        AgentTable(page, run, digest);
    }

    public static Scale ErrorScale(RegulatorSettings told) =>
        new(told.SteersByPrices ? "largest error of a cap" : "largest |action − target|") { Log = true };

    /// <summary>The rounds in which there is something to see on a linear axis.</summary>
    public static IReadOnlyList<Frame> Transient(RunStatus? status, RunDigest digest, Timeline timeline)
    {
        int lastEvent = timeline.Events is [.., var mark] ? mark.Round : 0;
        if (status == RunStatus.Diverged)
        {
            // Under prices there is no target, and the first round has no movement to count as an error.
            double size = digest.Steer is [_, { Caps.Error: { } second }, ..] ? second : CrossSection.Largest(digest.Target);
            double start = Math.Max(digest.Steer[0].Error, size);
            return [.. digest.Steer.TakeWhile((frame, k) =>
                k < 4 || frame.Step <= lastEvent || frame.Error <= Overwhelming * start)];
        }
        if (status != RunStatus.Converged)
            return digest.Steer;
        double peak = digest.Steer.Max(frame => frame.Error);
        long visible = digest.Steer.LastOrDefault(frame => frame.Error > Invisible * peak)?.Step ?? 0;
        double until = lastEvent + Math.Max(FewestRoundsShown, 1.25 * (visible - lastEvent));
        return [.. digest.Steer.Where(frame => frame.Step <= until)];
    }

    private static string BudgetUse(SavedRun run)
    {
        bool changes = run.Timeline.Events.Any(mark => mark.Label.Contains("budget", StringComparison.Ordinal));
        Budget? budget = run.Goal.Budget;
        if (budget is null && !changes)
            return "There is no budget.";
        string limits = changes || budget is null ? "The budget changes"
            : SteeringCharts.IsUniform(budget)
                ? $"The budget is {Words.Number(budget.Min[0])} to {Words.Number(budget.Max[0])}"
                : "Each agent has its own budget";
        string held = run.Regulator.SteersByPrices ? "price" : "intervention";
        return limits + run.Summary?.SaturatedRounds switch
        {
            null => ".",
            0 => $", and no {held} reached it.",
            int rounds => $", and some {held} stood at its limit in {Words.Count(rounds, "round")}.",
        };
    }

    private static string Paid(SavedRun run) => run.Summary?.TotalPaid is { } paid
        ? $" In all the regulator paid {Words.Number(paid)}, with taxes counted as negative."
        : "";

    private static Picture Error(SavedRun run, RunDigest digest, CertifiedPath? path)
    {
        long last = digest.Steer[^1].Step;
        Chart chart = SectionMarks.OverRounds("error", "The error", "steering", ErrorScale(run.Regulator))
            .Line("error", SectionMarks.Errors(digest.Steer), Palette.Blue);
        run.Timeline.Mark(chart, last);
        if (path?.ErrorBound is { } bound)
        {
            // Past the smallest error the bound would only stretch the axis: rounding, not the controller, sets the error there.
            double floor = digest.Steer.Min(frame => frame.Error > 0 ? frame.Error : double.MaxValue);
            chart.Line(
                $"certified decay, λ = {Words.Number(path.Decay)}",
                SectionMarks.Path(
                    [.. digest.Steer.TakeWhile(frame => frame.Step <= path.Until)],
                    frame => bound * Math.Pow(path.Decay, frame.Step) is var at && at >= floor ? at : double.NaN),
                Palette.Red, LineStyle.Dash, width: 1.4);
        }
        if (run.Scenario is { } scenario)
            chart.Level("tolerance", scenario.Steer.Tolerance, last, Palette.Muted, LineStyle.Dot);
        return chart.Draw();
    }

    private static void AgentTable(Page page, SavedRun run, RunDigest digest)
    {
        bool all = digest.Agents <= MostAgentsListed;
        List<string> header = [all ? "Agent" : $"Agent ({digest.SampledAgents.Length} of {Words.Count(digest.Agents)})"];
        List<Func<int, string>> cells = [agent => Words.Short(run.Names[agent], 60)];
        void Column(string title, double[]? values, double[]? errors = null)
        {
            if (values is null)
                return;
            header.Add(title);
            string Cell(int agent) =>
                errors is null ? Words.Number(values[agent], 5) : Words.Estimate(values[agent], errors[agent]);
            cells.Add(agent => double.IsNaN(values[agent]) ? "–" : Cell(agent));
        }
        Column("Nash action", run.Nash);
        Column("Target", run.Regulator.SteersByPrices ? null : run.Goal.Target);
        Column("Reached", digest.LastActions);
        Column("Last intervention", digest.LastInterventions);
        Column("Holds the target (u*)", run.Timeline.Events is [] ? run.Design?.UStar : null, run.Design?.UStarStandardError);
        Column("Lowest action", run.Regulator.Design.Bounds?.Min);
        Column("Highest action", run.Regulator.Design.Bounds?.Max);
        Column("Lower limit", run.Goal.Budget?.Min);
        Column("Upper limit", run.Goal.Budget?.Max);
        IEnumerable<int> listed = all ? Enumerable.Range(0, digest.Agents) : digest.SampledAgents;
        page.Table(header, listed.Select(agent => cells.ConvertAll(cell => cell(agent))));
    }
}
