using AgentsSim.Analysis.Privacy.Demonstrations;

namespace AgentsSim.Analysis.Reports;

/// <summary>One market in the open, under masks and under totals, side by side.</summary>
public static class WaysSection
{
    public const string Key =
        "Errors are the audit's mean distance from the truth. Regret is the payoff that an agent gives up in a round at the " +
        "target. Bytes are those of the actions or shares that reached the regulator; shares grow with the number of parties, " +
        "which is one for each node, or here for each of up to 100 agents.";

    private const string Absent = "–";

    /// <summary>A column for each way, for the terminal too.</summary>
    public static (string[] Header, IEnumerable<string[]> Rows) Table(IReadOnlyList<Way> ways)
    {
        string[] Learning(string title, Func<Learned, string> cell) =>
            [title, .. ways.Select(way => way.Learned is { } learned ? cell(learned) : Absent)];
        string[] Costing(string title, Func<Cost, string> cell) =>
            [title, .. ways.Select(way => way.Cost is { } cost ? cell(cost) : Absent)];
        List<string[]> rows =
        [
            ["Outcome", .. ways.Select(way => way.Status is { } status ? Wording.Key(status).Replace('_', ' ') : "not played")],
            .. Parameter.All.Select(each => Learning($"Error in {each.Name}", learned => ErrorIn(each, learned))),
            Learning("Links found", learned => learned.Links is { } links ? Share(links.Found, links.Real) : Absent),
            Learning("Actions received", learned => Words.Count(learned.ActionsReceived)),
            Learning("Other actions inferred", learned => Words.Count(learned.ActionsInferred)),
            Learning("Search for the seed", learned => SeedWords(learned.SeedSearch)),
            Costing("Rounds", cost => Words.Count(cost.Rounds)),
            Costing("Squared error", cost => cost.SquaredError is { } error ? Words.Number(error) : Absent),
            Costing("Regret", cost => cost.MeanRegret is { } regret ? Words.Number(regret, 2) : Absent),
            Costing("Bytes", cost => Words.Count(cost.Bytes)),
        ];
        return (["", .. ways.Select(Label)], rows);
    }

    /// <summary>Why cells of the table are empty.</summary>
    public static IEnumerable<string> Omissions(IReadOnlyList<Way> ways)
    {
        foreach (Way way in ways)
        {
            if (way.WhyNotPlayed is { } refusal)
                yield return $"{Label(way)} could not be played: {refusal}";
            if (way.Learned?.WhyNoAudit is { } why)
            {
                yield return $"{Label(way)}: the audit fitted no game, which does not show that none can be fitted. " +
                    Words.Sentence(why);
            }
        }
    }

    internal static void Add(Page page, IReadOnlyList<Way> ways, Func<Way, AuditRecord?> auditOf)
    {
        (string[] header, IEnumerable<string[]> rows) = Table(ways);
        page.Section("One market, three ways")
            .Paragraph(
                "In the open, the regulator sees every action, and one least-squares fit on its log can return every private " +
                "parameter. Under masks it sees every action too, but the agents play with parameters to which they have added " +
                "noise from a random secret. Under totals each agent's own meter steers it, or prices do, and the regulator " +
                "gets only secure sums. Each run is audited from the regulator's own files.")
            .Table(header, rows)
            .Paragraph(Key);
        foreach (string omission in Omissions(ways))
            page.Notice(Tone.Warning, "", omission);
        foreach (Way way in ways)
        {
            if (auditOf(way) is { } audit)
                page.Heading(Label(way)).List(audit.Findings());
        }
    }

    private static string Label(Way way) => way.Kind switch
    {
        WayKind.Open => "In the open",
        WayKind.Masks => FormattableString.Invariant($"Masks, ε = {way.Epsilon}"),
        _ => "Totals",
    };

    private static string Share(long part, long whole) => $"{Words.Count(part)} of {Words.Count(whole)}";

    private static string ErrorIn(Parameter parameter, Learned learned) =>
        learned.MeanError is { } errors && parameter.Error(errors) is { } error ? Words.Number(error, 2) : "no estimate";

    private static string SeedWords(SeedGuess? search) => search switch
    {
        null => "no key to try",
        { Seed: null } => "not found",
        { Unmasks: true } => "found, and unmasks",
        { Unmasks: false } => "found, masks hold",
        _ => "found",
    };
}
