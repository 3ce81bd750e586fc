namespace AgentsSim.Analysis.Reports;

/// <summary>The experiment that the design was made from.</summary>
internal static class ProbeSection
{
    public static void Add(Page page, RunDigest digest, ActionBounds? bounds, RunSummary? summary)
    {
        IReadOnlyList<Frame> frames = digest.Probe;
        int episodes = frames[^1].Episode - frames[0].Episode + 1;
        string restarts = episodes == 1 ? "" : $" There were {Words.Count(episodes)} episodes, and a gap marks each new start.";
        page.Section("Probing");
        if (summary is { ProbeRounds: > 0, ProbeError: { } error, ProbePaid: { } paid })
        {
            page.Paragraph(
                "The probe has a cost of its own, which the totals of steering leave out. In its " +
                $"{Words.Count(summary.ProbeRounds, "round")} the squared distances from the target added up to " +
                $"{Words.Number(error)}, and the regulator paid {Words.Number(paid)}, with taxes counted as negative.");
        }
        page
            .Figure(
                SectionMarks.OverRounds("probe-actions", "Actions while probing", "probing", "action x")
                    .Agents(digest, frames, frame => frame.Actions).Bounds(bounds, digest, frames).Draw(),
                "How the agents answered. The regulator designs from this log." + restarts +
                BoundMarks.Key(bounds) + SectionMarks.Key(digest, frames))
            .Figure(
                SectionMarks.OverRounds("probe-interventions", "Interventions while probing", "probing", "intervention u")
                    .Agents(digest, frames, frame => frame.Interventions).Draw(),
                "The test interventions that the regulator issued before it knew how the agents respond.");
    }
}
