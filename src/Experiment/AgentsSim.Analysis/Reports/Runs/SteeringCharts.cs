using AgentsSim.Regulator;

namespace AgentsSim.Analysis.Reports;

/// <summary>Actions against their targets, and interventions against the budget, over some frames of steering.</summary>
internal sealed class SteeringCharts(RegulatorSettings told, RunDigest digest, IReadOnlyList<Frame> frames, Timeline timeline)
{
    // A limit this many times the largest intervention would flatten the lines if the chart held it.
    private const double FarLimit = 5;

    private readonly long last = Math.Max(1, frames[^1].Step);
    private readonly GoalLevels levels = new(told, frames[^1].Step);

    public static bool IsUniform(Budget? budget) => budget is null
        || (!budget.Min.AsSpan().ContainsAnyExcept(budget.Min[0]) && !budget.Max.AsSpan().ContainsAnyExcept(budget.Max[0]));

    public Picture Actions(string name, string title)
    {
        Chart chart = timeline.Mark(SectionMarks.OverRounds(name, title, "steering", "action x"), last);
        foreach ((int k, int line) in digest.Lines().Index())
            levels.Draw(chart, null, goal => goal.Target[digest.SampledAgents[line]], Palette.Series(k));
        return chart.Agents(digest, frames, frame => frame.Actions).Bounds(told.Design.Bounds, digest, frames).Draw();
    }

    public Picture Interventions(string name, string title)
    {
        Chart chart = timeline.Mark(SectionMarks.OverRounds(name, title, "steering", "intervention u"), last)
            .Agents(digest, frames, frame => frame.Interventions);
        double reach = FarLimit * frames.Max(frame => frame.Interventions is { } issued ? CrossSection.Largest(issued) : 0);
        bool uniform = levels.Goals.All(goal => IsUniform(goal.Budget));
        string? label = uniform ? "budget" : "own budget";
        foreach ((int k, int line) in (uniform ? [0] : digest.Lines()).Index())
        {
            foreach (Func<Budget, double[]> side in (Func<Budget, double[]>[])[budget => budget.Min, budget => budget.Max])
            {
                double Limit(Goal goal) =>
                    goal.Budget is { } budget && side(budget)[digest.SampledAgents[line]] is var limit && Math.Abs(limit) <= reach
                        ? limit
                        : double.NaN;
                if (levels.Goals.All(goal => double.IsNaN(Limit(goal))))
                    continue;
                levels.Draw(chart, label, Limit, uniform ? Palette.Ink : Palette.Series(k));
                label = null;
            }
        }
        return chart.Draw();
    }
}
