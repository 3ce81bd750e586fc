namespace AgentsSim.Design;

/// <summary>Consecutive rounds of play. The arrays are not copied: leave them unchanged while a design runs.</summary>
/// <param name="Actions">x(0) … x(T), an array of N actions a round.</param>
/// <param name="Interventions">u(0) … u(T − 1); u(k) was issued after x(k) was seen.</param>
public sealed record Episode(IReadOnlyList<double[]> Actions, IReadOnlyList<double[]> Interventions)
{
    /// <summary>The probe that it belongs to; see <see cref="IProbePlan.Named"/>. When absent, a design recognizes it.</summary>
    public ProbeKind? Probe { get; init; }
}

/// <summary>What a regulator saw. Nothing is ever differenced across two episodes.</summary>
/// <param name="Names">The agents' names, in the order of every vector.</param>
/// <param name="Episodes">One or many episodes.</param>
public sealed record ProbeLog(IReadOnlyList<string> Names, IReadOnlyList<Episode> Episodes)
{
    /// <summary>Set for a log that was read from files.</summary>
    public LogOrigin? Origin { get; init; }

    /// <summary>
    /// For a log that was corrected for a measured shift in d: how far each agent's true shift can be from the measured one. A
    /// design adds this to its error of u*.
    /// </summary>
    public double[]? ShiftError { get; init; }

    /// <summary>The interventions whose answers were seen.</summary>
    public int Rounds => Episodes.Sum(episode => episode.Rounds());

    /// <summary>The log as it stood after so many rounds.</summary>
    public ProbeLog Until(int rounds)
    {
        List<Episode> kept = [];
        foreach (Episode episode in Episodes.TakeWhile(_ => rounds > 0))
        {
            int taken = Math.Min(rounds, episode.Rounds());
            kept.Add(new([.. episode.Actions.Take(taken + 1)], [.. episode.Interventions.Take(taken)]));
            rounds -= taken;
        }
        return this with { Episodes = kept };
    }
}
