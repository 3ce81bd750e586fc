namespace AgentsSim.Analysis.Reports;

/// <summary>Writes <c>report.html</c> and <c>plots/</c>, with the sections that the folder has the data for.</summary>
public static class RunReport
{
    public static void Write(RunFolder folder, Action<string>? warn = null) => Write(SavedRun.Open(folder), warn);

    public static void Write(SavedRun run, Action<string>? warn = null) =>
        Compose(run).Save(run.Folder.Report, run.Folder.Plots, warn);

    /// <summary>
    /// Draws a chart and throws it away. Most of a small report's time is compiling the drawing code, which a spare core
    /// can do while the run is still going.
    /// </summary>
    public static void WarmUp() => new Chart("warm-up", "Warm-up", "x", new("y") { Log = true })
        .Line("line", [new(0, 1), new(1, 0.1)], Palette.Blue)
        .Points("points", [new(0, 1)], Palette.Blue)
        .Band("band", [(0, 1, 2), (1, 1, 2)], Palette.Blue)
        .Draw();

    private static Page Compose(SavedRun run)
    {
        string untitled = run.IsDesignOnly ? "A controller for" : "Steering";
        var page =
            new Page(run.Scenario?.Name ?? $"{untitled} {Words.Count(run.Names.Count, "agent")}", run.Scenario?.Description);
        CertifiedPath? path = CertifiedPath.Of(run);
        Overview.Add(page, run);
        GoalSection.Add(page, run);
        CapSection.Add(page, run);
        if (run.Digest is { Steer.Count: > 0 } steered)
            SteeringSection.Add(page, run, steered, path);
        EventSection.Add(page, run);
        if (run.Summary is { SelfTuning: true })
            GuaranteeSection.Add(page, run.Summary, run.Design);
        else
            CertificateSection.Add(page, run, path);
        FitSection.Add(page, run);
        if (run.Game is { } game)
            GameSection.Add(page, run, game);
        if (run.Digest is { Probe.Count: > 1 } probed)
            ProbeSection.Add(page, probed, run.Regulator.Design.Bounds, run.Summary);
        if (run.Summary is { } summary)
            TimingSection.Add(page, run, summary);
        if (run.Boundary is { } boundary)
            BoundarySection.Add(page, run, boundary);
        Scenario? played = run.Scenario is null ? null : run.Scenario with { Regulator = run.Regulator };
        PrivacySection.Add(page, run.Folder, played, run.Digest?.LastActions);
        return page;
    }
}
