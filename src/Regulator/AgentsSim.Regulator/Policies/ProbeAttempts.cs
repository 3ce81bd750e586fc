namespace AgentsSim.Regulator.Policies;

/// <summary>Counts and lists the probes that are taken while steering. Pure.</summary>
internal static class ProbeAttempts
{
    /// <summary>An event may spoil a probe, but a game that spoils this many in a row is not linear, or never at rest.</summary>
    public const int Most = 3;

    private const string GaveUp =
        "The regulator stopped probing, and steered on with the gains that it had, since further probes would only disturb " +
        "the agents. regulator.adapt helps only if the game holds still for much longer than a probe takes.";

    /// <summary>
    /// The number of the next attempt. A design that lasted for less than half as long as its probe took did no more good than a
    /// probe that failed.
    /// </summary>
    public static int AfterRefutation(SteeringNotes notes)
    {
        bool wasShortLived = notes.Claim is { ProbedFrom: { } from, ProbedUntil: { } until }
            && 2L * (notes.Round - until) < until - from;
        return wasShortLived ? notes.LastAttempt + 1 : 1;
    }

    public static SteeringNotes Begun(SteeringNotes notes, int attempt, long row) =>
        notes with { Attempt = attempt, Probe = new(row, row, notes.Round) };

    public static SteeringNotes GivenUp(SteeringNotes notes) => notes with { Claim = notes.Claim with { Remark = GaveUp } };

    public static SteeringNotes Abandoned(SteeringNotes notes, int rounds, string reason) =>
        GivenUp(Listed(notes, rounds, ProbeOutcome.Failed, reason)) with { Attempt = 0 };

    /// <summary>Adds the newest probe to the list, or brings its entry up to date.</summary>
    public static SteeringNotes Listed(SteeringNotes notes, int rounds, ProbeOutcome outcome, string? reason = null)
    {
        var probe = new LaterProbe(notes.Probe.FromRound!.Value, rounds, outcome) { Reason = reason };
        if (notes.LaterProbes is [.., var last] && last.FromRound == probe.FromRound)
            return notes with { LaterProbes = notes.LaterProbes.SetItem(notes.LaterProbes.Count - 1, probe) };
        return notes with { LaterProbes = notes.LaterProbes.Add(probe) };
    }
}
