namespace AgentsSim.Regulator.Policies;

/// <summary>What the regulator notes and claims when a new design takes over while steering, or none was found. Pure.</summary>
internal static class Handover
{
    /// <summary>A design that <paramref name="corrects"/> the newest one takes its number.</summary>
    public static SteeringNotes To(ControllerDesign made, DesignOrigin origin, SteeringNotes notes, bool corrects)
    {
        SteeringClaim last = notes.Claim;
        ProbeSpan probe = notes.Probe;
        var claim = new SteeringClaim
        {
            Design = last.Design + (corrects ? 0 : 1),
            Redesigns = last.Redesigns + (probe.FromRound == last.ProbedFrom ? 0 : 1),
            ProbedFrom = probe.FromRound,
            ProbedUntil = probe.FromRound + (int)(probe.EndRow - probe.FirstRow),
            Since = notes.Round,
            Doubt = DoubtOf(made, notes.Round),
            Shift = last.Shift,
        };
        return notes with
        {
            DesignShift = origin.Shift,
            DesignShiftError = origin.ShiftError,
            Monitor = notes.Monitor is { } monitor ? ModelMonitor.Absorbed(monitor) : new(),
            Claim = claim,
        };
    }

    public static SteeringNotes Failed(SteeringNotes notes, string? whyNot) =>
        notes with { Claim = notes.Claim with { Doubt = Reasons.NoNewDesign(notes.Round, whyNot) } };

    public static SteeringNotes KeptTarget(SteeringNotes notes, string? whyNot)
    {
        string remark = $"In steering round {notes.Round} the regulator could choose no new target, and kept its last. {whyNot}";
        return notes with { Claim = notes.Claim with { Remark = remark } };
    }

    private static Reason? DoubtOf(ControllerDesign made, int round)
    {
        bool isRegional = made.Method != DesignMethod.Diagonal && (made.Budget is not null || made.Bounds is not null);
        if (!made.Certified || !isRegional)
            return null;
        if (made.MaxDelay > 0)
            return Reasons.TookOverInMotion;
        return made.StartCertified ? null : Reasons.TookOverOutsideRegion(round);
    }
}
