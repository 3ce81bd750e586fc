namespace AgentsSim.Design.Methods;

/// <summary>
/// The probe for method diagonal, whose length does not depend on the number of agents. Every episode starts from the same
/// actions, so two single rounds at the ends of the range give each agent's 1/q exactly. A third episode holds one random
/// intervention, under which each change of the actions is the coupling times the change before.
/// </summary>
internal static class DiagonalProbe
{
    /// <summary>Finds the ends of a spectrum to about 1%, however many eigenvalues lie between.</summary>
    public const int HeldRounds = 16;

    /// <summary>Rounds of random interventions that give 1/q to about a fifth, when play is not exact.</summary>
    public const int RandomRounds = 48;

    /// <summary>The two single rounds and the held ones, which is all that exact play needs.</summary>
    public const int OpeningRounds = HeldEpisode + HeldRounds;

    private const int HeldEpisode = 2;

    // With fewer revisions than the first, too many agents show no slope. The probe then lasts for the second.
    private const double FewestRevisions = 14, AmpleRevisions = 32;

    // 3.2 GB of log.
    private const long MostValues = 400_000_000;

    /// <summary>
    /// The random rounds in which each agent revises often enough under the timing that the regulator was told.
    /// </summary>
    public static int RandomRoundsFor(int agents, TimingBounds? timing)
    {
        if (timing is null || !RevisesSeldom(timing))
            return RandomRounds;
        double affordable = MostValues / (2.0 * (agents + 4));
        return (int)Math.Max(RandomRounds, Math.Min(Math.Ceiling(AmpleRevisions / timing.Activation), affordable));
    }

    public static bool RevisesSeldom(TimingBounds timing) =>
        timing is { WhileProbing: true, FreeClocks: false } && RandomRounds * timing.Activation < FewestRevisions;

    /// <summary>How many interventions the next episode issues; null when probing is over.</summary>
    /// <param name="finished">The episodes so far, some perhaps cut short by a guard.</param>
    /// <param name="rounds">The rounds that the user asked for. The plan itself is never shortened.</param>
    /// <param name="randomRounds">The random rounds that follow if play is not exact.</param>
    public static int? NextEpisode(IReadOnlyList<Episode> finished, int? rounds, int randomRounds)
    {
        if (finished.Count <= HeldEpisode)
            return finished.Count < HeldEpisode ? 1 : HeldRounds;
        int Issued(IEnumerable<Episode> episodes) => episodes.Sum(episode => Math.Max(1, episode.Interventions.Count));
        int left = rounds is { } asked ? asked - Issued(finished)
            : Sensitivities.FromFirstRounds(finished) is null ? randomRounds - Issued(finished.Skip(HeldEpisode + 1)) : 0;
        return left > 0 ? left : null;
    }

    /// <summary>Whether every round of this episode has the same interventions.</summary>
    public static bool Holds(int episode) => episode <= HeldEpisode;

    /// <summary>Where in its range, from 0 to 1, an agent's intervention lies.</summary>
    public static double Level(RandomKey key, int episode, int round, int agent) => episode switch
    {
        < HeldEpisode => episode,
        // Off center, so that the mode in which all agents move together is stirred as well as the others.
        HeldEpisode => 0.25 + (0.75 * key.Unit(episode, 0, agent)),
        _ => key.Unit(episode, round, agent),
    };
}
