using AgentsSim.Hosting.Sweeps;

namespace AgentsSim.Analysis.Reports;

/// <summary>One game under each policy of a sweep.</summary>
internal static class PolicySection
{
    public static void Add(Page page, string folder)
    {
        string path = PolicyCurves.PathIn(folder);
        if (!File.Exists(path))
            return;
        PolicyCurves saved = JsonFile.Read<PolicyCurves>(path);
        if (!saved.Curves.All(curve => curve?.Digest.Fits(saved.Brief.Settings.Target.Length) == true))
            throw SavedRun.Mismatch(path);

        Chart chart = SectionMarks.OverRounds(
            "policies", "The error under each policy", "steering", new("largest |action − target|") { Log = true });
        foreach ((int k, PolicyCurve curve) in saved.Curves.Index())
            chart.Line(curve.Label, SectionMarks.Path(curve.Digest.Steer, frame => frame.Error), Palette.Series(k));
        page.Section("Policies")
            .Figure(chart.Draw(), "The sweep’s first game, with the same draws under each policy.")
            .Table(
                ["Policy", "Outcome", "Run", "Rounds steered", "Total error", "Total paid"], saved.Curves.Select(Row),
                textColumns: 2, half: true);
    }

    private static string[] Row(PolicyCurve curve) =>
    [
        curve.Label, Outcome.Of(curve.Summary).Headline, Words.Count(curve.Run), Words.Count(curve.Summary.SteerRounds),
        curve.Summary.TotalError is { } error ? Words.Number(error) : "–",
        curve.Summary.TotalPaid is { } paid ? Words.Number(paid) : "–",
    ];
}
