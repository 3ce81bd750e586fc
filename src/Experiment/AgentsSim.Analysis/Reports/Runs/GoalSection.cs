using AgentsSim.Regulator.Choosing;

namespace AgentsSim.Analysis.Reports;

/// <summary>How the target was chosen, which limits bind, and how far play passed them on its way.</summary>
internal static class GoalSection
{
    private const string Heading = "The chosen target";

    public static void Add(Page page, SavedRun run)
    {
        if (run.Summary is not { Goal: { } goal } summary)
        {
            if (run.Design is { Goal: not null } design)
                page.Section(Heading).List(GoalWords.Of(design, run.Names));
            return;
        }
        page.Section(Heading).List(GoalWords.Of(summary, run.Regulator, run.Names));
        if (goal.Limits.Count > 0)
            page.Paragraph(GoalWords.AtRestOnly).Table([.. GoalWords.LimitHeader], GoalWords.LimitRows(goal), textColumns: 2);
    }
}
