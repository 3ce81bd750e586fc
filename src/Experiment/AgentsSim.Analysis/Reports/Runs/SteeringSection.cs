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

    // A limit this many times the largest intervention would flatten the lines if the chart held it.
    private const double FarLimit = 5;

    public static void Add(Page page, SavedRun run, RunDigest digest, CertifiedPath? path)
    {
        IReadOnlyList<Frame> shown = Transient(run, digest);
        string key = SectionMarks.Key(digest, shown) + (shown.Count < digest.Steer.Count
            ? $" The first {Words.Count(shown[^1].Step)} of {Words.Count(digest.Steer[^1].Step)} rounds are shown."
            : "");
        (Picture actions, Picture interventions) = (Actions(run, digest, shown), Interventions(run, digest, shown));
        page.Section("Steering")
            .Attach(Picture.SideBySide("steering", "Actions and interventions", actions, interventions))
            .Figure(actions, "Each agent’s action, and its target as a dashed line." +
                BoundMarks.Key(run.Regulator.Design.Bounds) + key)
            .Figure(interventions, "What the regulator offered each agent per unit of action. " + BudgetUse(run) + Paid(run))
            .Figure(Error(run, digest, path), "The largest distance of any action from its target." + (path?.ErrorBound is null
                ? ""
                : " The certificate promises that it stays under the dashed line."))
            .Figure(
                SectionMarks.OverRounds("gaps", "Distance from the target", "steering", "action − target")
                    .Agents(digest, shown, frame => frame.Gaps).Draw(),
                "Above zero, an agent does more than its target; below, less.");
        AgentTable(page, run, digest);
    }

    private static IReadOnlyList<Frame> Transient(SavedRun run, RunDigest digest)
    {
        if (run.Summary?.Status == RunStatus.Diverged)
        {
            double start = Math.Max(digest.Steer[0].Error, CrossSection.Largest(digest.Target));
            return [.. digest.Steer.TakeWhile((frame, k) => k < 4 || frame.Error <= Overwhelming * start)];
        }
        if (run.Summary?.Status != RunStatus.Converged)
            return digest.Steer;
        double peak = digest.Steer.Max(frame => frame.Error);
        long visible = digest.Steer.LastOrDefault(frame => frame.Error > Invisible * peak)?.Step ?? 0;
        return [.. digest.Steer.Where(frame => frame.Step <= Math.Max(FewestRoundsShown, 1.25 * visible))];
    }

    private static Picture Actions(SavedRun run, RunDigest digest, IReadOnlyList<Frame> frames)
    {
        Chart chart = SectionMarks.OverRounds("actions", "Actions and their targets", "steering", "action x");
        int[] lines = digest.Lines();
        for (int k = 0; k < lines.Length; k++)
            chart.Level(null, digest.Target[CrossSection.FirstSample + lines[k]], frames[^1].Step, Palette.Series(k));
        return chart.Agents(digest, frames, frame => frame.Actions).Bounds(run.Regulator.Design.Bounds, digest, frames).Draw();
    }

    private static Picture Interventions(SavedRun run, RunDigest digest, IReadOnlyList<Frame> frames)
    {
        Budget? budget = run.Regulator.Design.Budget;
        string title = budget is null ? "Interventions" : "Interventions and the budget";
        Chart chart = SectionMarks.OverRounds("interventions", title, "steering", "intervention u")
            .Agents(digest, frames, frame => frame.Interventions);
        if (budget is null)
            return chart.Draw();

        double reach = FarLimit * frames.Max(frame => frame.Interventions is { } issued ? CrossSection.Largest(issued) : 0);
        string? label = IsUniform(budget) ? "budget" : "own budget";
        int[] lines = IsUniform(budget) ? [0] : digest.Lines();
        for (int k = 0; k < lines.Length; k++)
        {
            foreach (double[] limits in (double[][])[budget.Min, budget.Max])
            {
                double limit = limits[digest.SampledAgents[lines[k]]];
                if (Math.Abs(limit) > reach)
                    continue;
                chart.Level(label, limit, frames[^1].Step, IsUniform(budget) ? Palette.Ink : Palette.Series(k));
                label = null;
            }
        }
        return chart.Draw();
    }

    private static bool IsUniform(Budget budget) =>
        !budget.Min.AsSpan().ContainsAnyExcept(budget.Min[0]) && !budget.Max.AsSpan().ContainsAnyExcept(budget.Max[0]);

    private static string BudgetUse(SavedRun run)
    {
        if (run.Regulator.Design.Budget is not { } budget)
            return "There is no budget.";
        string limits = IsUniform(budget)
            ? $"The budget is {Words.Number(budget.Min[0])} to {Words.Number(budget.Max[0])}"
            : "Each agent has its own budget";
        return limits + run.Summary?.SaturatedRounds switch
        {
            null => ".",
            0 => ", and no intervention reached it.",
            int rounds => $", and some intervention stood at its limit in {Words.Count(rounds, "round")}.",
        };
    }

    private static string Paid(SavedRun run) =>
        run.Summary?.TotalPaid is { } paid ? $" In all it paid {Words.Number(paid)}, with taxes counted as negative." : "";

    private static Picture Error(SavedRun run, RunDigest digest, CertifiedPath? path)
    {
        long last = digest.Steer[^1].Step;
        Chart chart = SectionMarks.OverRounds("error", "The error", "steering", new("largest |action − target|") { Log = true })
            .Line("error", SectionMarks.Path(digest.Steer, frame => frame.Error), Palette.Blue);
        if (path?.ErrorBound is { } bound)
        {
            // Past the smallest error the bound would only stretch the axis: rounding, not the controller, sets the error there.
            double floor = digest.Steer.Min(frame => frame.Error > 0 ? frame.Error : double.MaxValue);
            chart.Line(
                $"certified decay, λ = {Words.Number(path.Decay)}",
                SectionMarks.Path(
                    digest.Steer, frame => bound * Math.Pow(path.Decay, frame.Step) is var at && at >= floor ? at : double.NaN),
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
        void Column(string title, double[]? values)
        {
            if (values is null)
                return;
            header.Add(title);
            cells.Add(agent => Words.Number(values[agent], digits: 5));
        }
        Column("Nash action", run.Nash);
        Column("Target", run.Regulator.Target);
        Column("Reached", digest.LastActions);
        Column("Last intervention", digest.LastInterventions);
        Column("Holds the target (u*)", run.Design?.UStar);
        Column("Lowest action", run.Regulator.Design.Bounds?.Min);
        Column("Highest action", run.Regulator.Design.Bounds?.Max);
        Column("Lower limit", run.Regulator.Design.Budget?.Min);
        Column("Upper limit", run.Regulator.Design.Budget?.Max);
        IEnumerable<int> listed = all ? Enumerable.Range(0, digest.Agents) : digest.SampledAgents;
        page.Table(header, listed.Select(agent => cells.ConvertAll(cell => cell(agent))));
    }
}
