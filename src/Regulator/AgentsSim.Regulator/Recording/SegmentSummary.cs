namespace AgentsSim.Regulator.Recording;

/// <summary>A stretch of steering between two events. Its last actions are the first of the next one.</summary>
public sealed record SegmentSummary
{
    /// <summary>The round of steering in which it began.</summary>
    public required int FromRound { get; init; }

    public int Rounds { get; init; }

    /// <summary>Counted from <see cref="FromRound"/>. Absent unless play had settled by the segment's end.</summary>
    public int? SettledRound { get; init; }

    public double? FinalError { get; init; }

    /// <summary>A certificate covers the game as it was in this segment, from <see cref="CertifiedFrom"/> on.</summary>
    public bool Certified { get; init; }

    public int? CertifiedFrom { get; init; }

    /// <summary>Until the run is judged, this is the regulator's own doubt.</summary>
    public string? WhyNotCertified { get; init; }

    public ReasonKind? WhyNotCertifiedKind { get; init; }

    /// <summary>It began with something that happened to the agents.</summary>
    public bool PrivateEvent { get; init; }

    /// <summary>The design that steered at its end, counted from 1.</summary>
    public int? Design { get; init; }

    /// <summary>The round of steering in which that design's probe began, unless that was before steering.</summary>
    public int? ProbedFrom { get; init; }

    /// <summary>And the round in which it ended.</summary>
    public int? ProbedUntil { get; init; }

    /// <summary>The design was made for another target or budget.</summary>
    public bool KeptGains { get; init; }

    /// <summary>How far the regulator found each agent's d to have moved since that probe, if at all.</summary>
    public double[]? Shift { get; init; }
}
