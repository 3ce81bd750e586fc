namespace AgentsSim.Design;

/// <summary>How long a probe will be. All counts include the rounds that have been played.</summary>
public sealed record ProbeOutlook
{
    internal ProbeOutlook(long rounds)
    {
        Rounds = rounds;
        LeastRounds = rounds;
    }

    /// <summary>The planned length. It may grow, and for holds it is the least that they can take.</summary>
    public long Rounds { get; internal init; }

    /// <summary>The probe will not have done its work in fewer rounds.</summary>
    public long LeastRounds { get; internal init; }

    /// <summary>The length follows from <see cref="ProbeSettings.Rounds"/>, so no limit applies.</summary>
    public bool IsAsked { get; internal init; }

    /// <summary>How many interventions are each held until play is at rest; 0 for any other kind of probe.</summary>
    public int Holds { get; internal init; }

    /// <summary>The hold that is under way, counted from 1.</summary>
    public int Hold { get; internal init; }

    /// <summary>Whether a probe that asks for another round after <paramref name="played"/> must pass the limit.</summary>
    public bool Passes(int limit, long played) => !IsAsked && Math.Max(LeastRounds, played + 1) > limit;

    internal ProbeOutlook After(long earlierRounds) =>
        this with { Rounds = earlierRounds + Rounds, LeastRounds = earlierRounds + LeastRounds };
}
