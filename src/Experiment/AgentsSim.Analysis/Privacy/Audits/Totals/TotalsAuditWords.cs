using AgentsSim.Analysis.Reports;

namespace AgentsSim.Analysis.Privacy.Audits;

/// <summary>The audit of a run under <c>sees: totals</c>, in sentences.</summary>
internal static class TotalsAuditWords
{
    public static IEnumerable<string> Of(AuditRecord audit, TotalsFindings totals)
    {
        yield return $"In {Words.Count(audit.Rounds, "round")} the regulator saw only totals. Its log holds no action of a " +
            "single agent to fit, so it estimated no q, d or coupling, and found no link.";
        if (totals.Shares is { } shares)
            yield return Sentence(shares);
        yield return Sentence(totals.OnTarget);
        if (totals.SingledOut.Count > 0)
        {
            string what = totals.SingledOut.Count == 1 ? "the action" : "a weighted sum of the actions";
            yield return $"In those rounds the caps' totals, less the targets, give away " +
                $"{what} of {Wording.List(totals.SingledOut)}.";
        }
        foreach (PriceResponse response in totals.Responses)
            yield return Sentence(response);
        yield return "This is what the audit tries, and no proof that nothing else follows from the totals.";
    }

    private static string Sentence(ShareFindings shares) => shares.Parties == 1
        ? "There was one party to the sums, so its shares are the totals themselves."
        : $"It tried to read the shares of {shares.Parties} parties without their keys. " +
            $"Of {Words.Count(shares.Words, "word")}, {Words.Count(shares.Readable)} gave a plain number, " +
            $"and {Words.Percent(shares.Ones)} of their bits are 1.";

    private static string Sentence(KnownActions known)
    {
        if (known.Rounds == 0)
            return "In no round did it learn that the agents stood on targets.";
        string scored = known.Error is { } error ? $" The largest distance from the truth is {Words.Number(error, 2)}." : "";
        return $"In {Words.Count(known.Rounds, "round")} every agent with a target was on it, so the regulator knows " +
            $"{Words.Count(known.Actions, "action")} to within {Words.Number(known.Tolerance, 2)}.{scored}";
    }

    private static string Sentence(PriceResponse response)
    {
        string scored = response is { TrueFreeTotal: { } total, TrueSlope: { } slope }
            ? $" The true values are {Words.Number(total, 6)} and {Words.Number(slope, 6)}."
            : "";
        return $"It estimates that the total of {Wording.Quote(response.Cap)} rests at {Words.Number(response.FreeTotal, 6)} " +
            $"without prices, and that a unit of its price moves it by {Words.Number(response.Slope, 6)}.{scored}";
    }
}
