using AgentsSim.Hosting.Sweeps;
using AgentsSim.Regulator;
using AgentsSim.Regulator.Choosing;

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
        RegulatorSettings told = saved.Brief.Restore().Settings;
        if (saved.Curves is [] || !saved.Curves.All(curve => curve?.Digest.Fits(told.Target.Length) == true)
            || !told.Goals.Append(told.FirstGoal).All(goal => goal.Fits(told.Target.Length)) || saved.Events.Contains(null))
        {
            throw SavedRun.Mismatch(path);
        }

        Chart chart = SectionMarks.OverRounds(
            "policies", "The error under each policy", "steering", SteeringSection.ErrorScale(told));
        foreach ((int k, PolicyCurve curve) in saved.Curves.Index())
            chart.Line(curve.Label, SectionMarks.Errors(curve.Digest.Steer), Palette.Series(k));
        var timeline = new Timeline(saved.Events, []);
        timeline.Mark(chart, saved.Curves.Max(curve => curve.Digest.Steer is [.., var last] ? last.Step : 0));
        page.Section("Policies")
            .Figure(chart.Draw(), "The sweep’s first game, with the same draws under each policy." + timeline.Key)
            .Table(
                [
                    "Policy", "Outcome", "Run", "Rounds probed", "Rounds steered", "Total error", "Total paid",
                    "Probe’s error", "Probe paid", "Welfare",
                ],
                saved.Curves.Select(Row), textColumns: 2);
        if (saved.Curves.Where(curve => curve.Digest.Steer.Count > 0).ToArray() is [var first, var second, ..])
            page.Figure(SideBySide(told, saved.Events, first, second), "The first two policies, round by round.", wide: true);
    }

    // Both over the rounds in which the first has something to show.
    private static Picture SideBySide(RegulatorSettings told, IReadOnlyList<EventMark> events, params PolicyCurve[] pair)
    {
        long last = SteeringSection.Transient(pair[0].Summary.Status, pair[0].Digest, new(events, []))[^1].Step;
        SteeringCharts[] charts = Array.ConvertAll(pair, curve => new SteeringCharts(
            told.Knowing(curve.Summary.Goal?.Targets), curve.Digest,
            [.. curve.Digest.Steer.TakeWhile(frame => frame.Step <= last)], new(events, curve.Summary.Segments)));
        string actions = told.SteersByPrices ? "actions" : "actions and targets";
        return Picture.Grid("policies-steering", "Actions and interventions under two policies",
        [
            .. charts.Select((each, k) => each.Actions($"policy-actions-{k}", $"Policy {pair[k].Label}: {actions}")),
            .. charts.Select((each, k) => each.Interventions($"policy-offers-{k}", $"Policy {pair[k].Label}: interventions")),
        ]);
    }

    private static string[] Row(PolicyCurve curve) =>
    [
        curve.Label, Outcome.Of(curve.Summary).Headline, Words.Count(curve.Run),
        Words.Count(curve.Summary.ProbeRounds), Words.Count(curve.Summary.SteerRounds),
        Sum(curve.Summary.TotalError), Sum(curve.Summary.TotalPaid), Sum(curve.Summary.ProbeError), Sum(curve.Summary.ProbePaid),
        Sum(curve.Summary.Welfare),
    ];

    private static string Sum(double? value) => value is { } known ? Words.Number(known) : "–";
}
