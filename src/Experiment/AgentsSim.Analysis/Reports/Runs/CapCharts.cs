using AgentsSim.Regulator;
using OxyPlot;

namespace AgentsSim.Analysis.Reports;

/// <summary>Totals against their limits, and prices. Of the frames it needs only the steps and the caps.</summary>
internal sealed class CapCharts(RegulatorSettings told, IReadOnlyList<Frame> frames, Timeline timeline)
{
    private readonly long last = Math.Max(1, frames[^1].Step);
    private readonly GoalLevels levels = new(told, frames[^1].Step);

    public Picture Total(string name, string title, int cap)
    {
        Chart chart = timeline.Mark(SectionMarks.OverRounds(name, title, "steering", "total"), last)
            .Line("total", SectionMarks.Path(frames, frame => frame.Caps?.Totals[cap] ?? double.NaN), Palette.Series(cap));
        void Limit(string label, Func<Goal, double> level, OxyColor color)
        {
            if (levels.Goals.Any(goal => double.IsFinite(level(goal))))
                levels.Draw(chart, label, level, color);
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
}
