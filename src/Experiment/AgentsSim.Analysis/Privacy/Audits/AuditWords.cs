using static System.FormattableString;

namespace AgentsSim.Analysis.Privacy.Audits;

/// <summary>An audit in sentences, for the terminal and the report alike.</summary>
public static class AuditWords
{
    public static IEnumerable<string> Findings(this AuditRecord audit) =>
        audit.Totals is { } totals ? TotalsAuditWords.Of(audit, totals) : OfActions(audit);

    private static IEnumerable<string> OfActions(AuditRecord audit)
    {
        yield return Invariant($"From {audit.Rounds} rounds of its own log, the regulator ") + audit switch
        {
            { Method: InferenceMethod.FirstRounds } =>
                $"read off every q{(audit.Estimate?.D is null ? "" : " and d")}. " +
                "The log is too short or too large to fit the couplings.",
            { Method: InferenceMethod.Delayed, Exact: true } =>
                "found q, d and couplings that explain every action exactly, in spite of delays or missed revisions.",
            { Exact: true } => "found q, d and couplings that explain every action exactly.",
            _ => Invariant($"estimated every q, d and coupling. The fit misses an action by about {audit.Residual:G2}."),
        };
        if (audit.Fit is { } fit)
            yield return fit.Score;
        if (audit.Caveat is { } caveat)
            yield return caveat;
        if (audit.Error is { } error)
            yield return $"Largest distance from the truth: {Listed(error)}.";
        if (audit.ErrorFromMasked is { } fromMasked)
            yield return $"It has learned the masked values instead. Largest distance from those: {Listed(fromMasked)}.";
        if (audit.Links is { } links)
            yield return $"It found {links.Found} of the {links.Real} links, and claimed {links.Spurious} that do not exist.";
        else if (audit.Estimate?.Neighbors is { } neighbors)
            yield return $"It found {neighbors.Sum(each => each.Length)} links.";
        if (audit.SeedSearch is { } search)
            yield return Sentence(search);
    }

    private static string Sentence(SeedGuess search) => search switch
    {
        { Seed: null } =>
            $"None of the seeds from 0 to {search.Tried - 1} gives its probe. A longer search may still find the seed.",
        { Unmasks: true, Error: { } error } =>
            $"By trying seeds against its probe it found seed {search.Seed}, which unmasks the agents. " +
            $"Largest distance from the truth without the masks: {Listed(error)}. " +
            "With privacy.secret=random, the masks do not follow from the seed.",
        { Unmasks: false } =>
            $"By trying seeds against its probe it found seed {search.Seed}. The masks do not follow from that seed, but every " +
            "value that the scenario draws does.",
        _ => $"By trying seeds against its probe it found seed {search.Seed}, which gives away every value that the scenario " +
            "draws, and any masks that follow from the seed.",
    };

    private static string Listed(Distance distance) => string.Join(", ",
        new (string Name, double? Value)[] { ("q", distance.Q), ("d", distance.D), ("coupling", distance.Coupling) }
            .Where(each => each.Value is not null)
            .Select(each => Invariant($"{each.Value:G2} in {each.Name}").Replace('E', 'e')));
}
