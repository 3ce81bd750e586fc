using AgentsSim.Regulator;
using OxyPlot;

namespace AgentsSim.Analysis.Reports;

/// <summary>The goals up to a round of steering, and their targets and limits as levels in a chart.</summary>
internal sealed class GoalLevels(RegulatorSettings told, long lastStep)
{
    private readonly long last = Math.Max(1, lastStep);

    public Goal[] Goals => [told.FirstGoal, .. told.Goals.TakeWhile(goal => goal.Round < last)];

    /// <summary>A dashed level for as long as each goal is in force.</summary>
    public void Draw(Chart chart, string? label, Func<Goal, double> level, OxyColor color)
    {
        Goal[] goals = Goals;
        IEnumerable<DataPoint> Of(Goal goal, int place) =>
        [
            new(Math.Max(0, goal.Round), level(goal)),
            new(place + 1 < goals.Length ? goals[place + 1].Round : last, level(goal)),
        ];
        chart.Line(label, goals.SelectMany(Of), color, LineStyle.Dash, width: 1.1);
    }
}
