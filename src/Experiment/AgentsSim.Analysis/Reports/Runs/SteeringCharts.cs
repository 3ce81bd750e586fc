using AgentsSim.Regulator;
using OxyPlot;

namespace AgentsSim.Analysis.Reports;

/// <summary>Actions against their targets, and interventions against the budget, over some frames of steering.</summary>
internal sealed class SteeringCharts(RegulatorSettings told, RunDigest digest, IReadOnlyList<Frame> frames, Timeline timeline)
{
    // A limit this many times the largest intervention would flatten the lines if the chart held it.
    private const double FarLimit = 5;

    private readonly long last = Math.Max(1, frames[^1].Step);

    public static bool IsUniform(Budget? budget) => budget is null
        || (!budget.Min.AsSpan().ContainsAnyExcept(budget.Min[0]) && !budget.Max.AsSpan().ContainsAnyExcept(budget.Max[0]));

    public Picture Actions(string name, string title)
    {
        Chart chart = timeline.Mark(SectionMarks.OverRounds(name, title, "steering", "action x"), last);
        foreach ((int k, int line) in digest.Lines().Index())
            Steps(chart, null, goal => goal.Target[digest.SampledAgents[line]], Palette.Series(k));
        return chart.Agents(digest, frames, frame => frame.Actions).Bounds(told.Design.Bounds, digest, frames).Draw();
    }

    public Picture Interventions(string name, string title)
    {
        Chart chart = timeline.Mark(SectionMarks.OverRounds(name, title, "steering", "intervention u"), last)
            .Agents(digest, frames, frame => frame.Interventions);
        double reach = FarLimit * frames.Max(frame => frame.Interventions is { } issued ? CrossSection.Largest(issued) : 0);
        bool uniform = Goals().All(goal => IsUniform(goal.Budget));
        string? label = uniform ? "budget" : "own budget";
        foreach ((int k, int line) in (uniform ? [0] : digest.Lines()).Index())
        {
            foreach (Func<Budget, double[]> side in (Func<Budget, double[]>[])[budget => budget.Min, budget => budget.Max])
            {
                double Limit(Goal goal) =>
                    goal.Budget is { } budget && side(budget)[digest.SampledAgents[line]] is var limit && Math.Abs(limit) <= reach
                        ? limit
                        : double.NaN;
                if (Goals().All(goal => double.IsNaN(Limit(goal))))
                    continue;
                Steps(chart, label, Limit, uniform ? Palette.Ink : Palette.Series(k));
                label = null;
            }
        }
        return chart.Draw();
    }

    public Picture Total(string name, string title, int cap)
    {
        Chart chart = timeline.Mark(SectionMarks.OverRounds(name, title, "steering", "total"), last)
            .Line("total", SectionMarks.Path(frames, frame => frame.Caps?.Totals[cap] ?? double.NaN), Palette.Series(cap));
        void Limit(string label, Func<Goal, double> level, OxyColor color)
        {
            if (Goals().Any(goal => double.IsFinite(level(goal))))
                Steps(chart, label, level, color);
        }
        Limit("max", goal => goal.Caps[cap].Max, Palette.Ink);
        Limit("min", goal => goal.Caps[cap].Min, Palette.Muted);
        return chart.Draw();
    }

    /// <summary>Of the first so many caps.</summary>
    public Picture Prices(string name, string title, int caps)
    {
        Chart chart = timeline.Mark(SectionMarks.OverRounds(name, title, "steering", "price"), last);
        foreach ((int k, Cap cap) in told.Caps.Take(caps).Index())
            chart.Line(cap.Name, SectionMarks.Path(frames, frame => frame.Caps?.Prices?[k] ?? double.NaN), Palette.Series(k));
        return chart.Draw();
    }

    private Goal[] Goals() => [told.FirstGoal, .. told.Goals.TakeWhile(goal => goal.Round < last)];

    // A dashed level for as long as each goal is in force.
    private void Steps(Chart chart, string? label, Func<Goal, double> level, OxyColor color)
    {
        Goal[] goals = Goals();
        IEnumerable<DataPoint> Of(Goal goal, int place) =>
        [
            new(Math.Max(0, goal.Round), level(goal)),
            new(place + 1 < goals.Length ? goals[place + 1].Round : last, level(goal)),
        ];
        chart.Line(label, goals.SelectMany(Of), color, LineStyle.Dash, width: 1.1);
    }
}
