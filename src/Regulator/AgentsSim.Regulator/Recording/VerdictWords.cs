namespace AgentsSim.Regulator.Recording;

/// <summary>How a verdict is worded, by every command and by the report.</summary>
public static class VerdictWords
{
    public const string StartOutside =
        "The start is not certified: the certificate does not show that play converges from it.";

    public const string AfterEvents = "After each event it was checked anew that a certificate covers the game and the goal.";

    public static string Claim(CertificateStatement statement) => $"{statement.Claim}, checked on the data.";

    public static string Denial(string? reason, bool ofRun = false) =>
        $"{(ofRun ? "The run is not certified." : "Not certified.")} {reason}";

    public static string? Choice(ControllerDesign? design) =>
        design?.Choice is { } choice ? $"Method auto chose {choice}." : null;

    public static string InBrief(SegmentSummary segment) =>
        !segment.Certified ? "no" : segment.CertifiedFrom > segment.FromRound ? $"from round {segment.CertifiedFrom}" : "yes";

    /// <summary>The verdict on a design or, given its summary, on the run that steered by it.</summary>
    public static IEnumerable<string> Lines(ControllerDesign? design, RunSummary? run = null)
    {
        if (design?.Statement is not { } statement || run is { Certified: false })
            return [Denial(run?.WhyNotCertified ?? design?.WhyNotCertified, ofRun: run is not null)];
        return
        [
            $"Certified: {Claim(statement)}",
            .. statement.Guarantees.Select(sentence => "  " + sentence),
            .. design.StartCertified ? [] : new[] { "  " + StartOutside },
            "It assumes:",
            .. statement.Assumes.Select(sentence => "  " + sentence),
            .. run is { Segments: [_, _, ..] or [{ PrivateEvent: true }] } ? new[] { AfterEvents } : [],
        ];
    }
}
