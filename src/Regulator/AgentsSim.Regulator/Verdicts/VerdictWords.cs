namespace AgentsSim.Regulator;

/// <summary>A verdict as every surface shows it. A <c>Caveat</c> limits one that is certified.</summary>
public sealed record WordedVerdict(bool IsCertified, string Headline, string Detail, string? Caveat = null)
{
    /// <summary>Only ever so for a run that the self-tuning law steered, which is never certified.</summary>
    public bool IsGuaranteed { get; init; }

    public string Line => $"{Headline} {Detail}";

    /// <summary>For a certificate: in place of the headline, where a title already says what was judged.</summary>
    public string Label => IsCertified ? "Certified." : "Not certified.";
}

/// <summary>
/// How a verdict is announced: in the terminal, the report and the live page. Its reason is worded by <see cref="Reasons"/>.
/// </summary>
public static class VerdictWords
{
    public const string KnownOnlyByLog =
        "The market is outside AgentsSim. That it is linear, and keeps to the certificate's timing, is known only as far as " +
        "the logged rounds show.";

    private const string AfterEvents = "After each event it was checked anew that a certificate covers the game and the goal.";

    private const string NoRate = "It holds for the game and the goal after any last event. No rate is promised.";

    /// <summary>The verdict on a design alone, which speaks only of its log.</summary>
    public static WordedVerdict OfDesign(ControllerDesign design)
    {
        if (design.Statement is not { } statement)
            return Denial(Reasons.FailedCheck(design.WhyNotCertified).Words);
        string? caveat = design.StartCertified ? null : Reasons.StartOutside.Words;
        return new(IsCertified: true, "Certified:", $"{statement.Claim}, checked on the data.", caveat);
    }

    /// <summary>The verdict on a run that began to steer by <paramref name="design"/>, if by any.</summary>
    /// <remarks>Under the self-tuning law that is the guarantee, and under any other the certificate.</remarks>
    public static WordedVerdict OfRun(RunSummary run, ControllerDesign? design)
    {
        if (run.SelfTuning)
            return OfGuarantee(run);
        if (!run.Certified || design is not { Statement: not null })
            return RunDenial(run.WhyNotCertified ?? WithoutJudgment(run.Policy, design).Words);
        return OfDesign(design) with { Caveat = run.StartCertified ? null : Reasons.StartOutside.Words };
    }

    public static WordedVerdict OfGuarantee(RunSummary run)
    {
        if (run.Guaranteed == true)
        {
            string limit = run.ByPrices ? "the totals converge to meet their caps" : "the actions converge to their targets";
            string claim = $"{limit} with probability 1, checked on the true game and timing.";
            return new(IsCertified: false, "Guaranteed:", claim) { IsGuaranteed = true };
        }
        string headline = run.Guaranteed is null ? "The guarantee was not checked." : "The run is not guaranteed.";
        return new(IsCertified: false, headline, run.WhyNotGuaranteed ?? "");
    }

    /// <summary>What follows the guarantee, so that nobody takes one verdict for the other.</summary>
    public static string NoCertificate(RunSummary run) => RunDenial(run.WhyNotCertified ?? Reasons.SelfTuning.Words).Line;

    /// <summary>The verdict on a run that has left no summary, and so was never judged.</summary>
    public static WordedVerdict OfUnfinishedRun(PolicyKind policy, ControllerDesign? design) =>
        RunDenial(WithoutJudgment(policy, design).Words);

    public static WordedVerdict Denial(string reason) => new(IsCertified: false, "Not certified.", reason);

    public static string NewTargetDenied(int round, string reason) =>
        $"Steering to the target of round {round} is not certified. {reason}";

    public static string? Choice(ControllerDesign? design) =>
        design?.Choice is { } choice ? $"Method auto chose {choice}." : null;

    public static string InBrief(SegmentSummary segment)
    {
        if (!segment.Certified)
            return "no";
        return segment.CertifiedFrom > segment.FromRound ? $"from round {segment.CertifiedFrom}" : "yes";
    }

    /// <summary>For the terminal: the verdict on a design, with all that it promises and assumes.</summary>
    public static List<string> Lines(ControllerDesign design) => Lines(OfDesign(design), design);

    public static List<string> Lines(ControllerDesign? design, RunSummary run)
    {
        WordedVerdict verdict = OfRun(run, design);
        List<string> lines = Lines(verdict, design);
        if (verdict.IsCertified && run.Segments is [_, _, ..] or [{ PrivateEvent: true }])
            lines.Add(AfterEvents);
        if (verdict.IsGuaranteed)
            lines.Add(Indented(NoRate));
        if (run.SelfTuning)
            lines.Add(NoCertificate(run));
        return lines;
    }

    private static List<string> Lines(WordedVerdict verdict, ControllerDesign? design)
    {
        List<string> lines = [verdict.Line];
        if (!verdict.IsCertified || design?.Statement is not { } statement)
            return lines;
        lines.AddRange(statement.Guarantees.Select(Indented));
        if (verdict.Caveat is { } caveat)
            lines.Add(Indented(caveat));
        lines.Add("It assumes:");
        lines.AddRange(statement.Assumes.Select(Indented));
        return lines;
    }

    private static WordedVerdict RunDenial(string reason) => new(IsCertified: false, "The run is not certified.", reason);

    private static Reason WithoutJudgment(PolicyKind policy, ControllerDesign? design)
    {
        if (design is null)
            return Judge.WithoutDesign(policy);
        return design.Certified ? Reasons.Unfinished : Reasons.FailedCheck(design.WhyNotCertified);
    }

    private static string Indented(string sentence) => "  " + sentence;
}
