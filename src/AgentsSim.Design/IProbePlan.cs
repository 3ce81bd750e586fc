namespace AgentsSim.Design;

/// <summary>
/// Which interventions to try. Its answers depend on the log alone, so a resumed probe goes on as it would have.
/// </summary>
public interface IProbePlan
{
    /// <summary>The next interventions, or null to end the last episode, which already holds this round's actions.</summary>
    double[]? NextInterventions(IReadOnlyList<Episode> episodes, long round);

    /// <summary>Whether the episodes, all ended, are enough.</summary>
    bool IsComplete(IReadOnlyList<Episode> episodes);

    /// <summary>The episodes that this plan was shown, each with its <see cref="Episode.Probe"/>.</summary>
    IReadOnlyList<Episode> Named(IReadOnlyList<Episode> episodes) => episodes;

    /// <summary>How long the probe will be, to judge by the rounds that it has been shown. Null if the plan cannot say.</summary>
    ProbeOutlook? Outlook => null;
}

/// <summary>The limits of a probe.</summary>
/// <param name="Rounds">How many interventions to issue; chosen to fit when absent.</param>
/// <param name="Low">The lowest intervention, unless the budget is tighter.</param>
/// <param name="High">The highest.</param>
/// <param name="Guard">An episode ends when an action passes this size; chosen to fit when absent.</param>
public sealed record ProbeSettings(int? Rounds = null, double Low = -2, double High = 2, double? Guard = null)
{
    /// <summary>The default of <see cref="Limit"/>.</summary>
    public const int UsualLimit = 100_000;

    /// <summary>
    /// The most rounds of a probe that decides its own length. Whoever plays the probe keeps to it; see
    /// <see cref="ProbeOutlook.Passes"/>.
    /// </summary>
    public int Limit { get; init; } = UsualLimit;

    /// <summary>
    /// Whether play can be started again. If not, the probe is one episode from any state, which the guard ends for good, and
    /// steering is to go on from its last actions.
    /// </summary>
    public bool Restarts { get; init; } = true;

    /// <summary>
    /// Whether the draws are added to a rough steering towards the target. When absent they are if no delay is allowed for,
    /// and either there are no restarts or a response has stood at a bound.
    /// </summary>
    public bool? Feedback { get; init; }

    /// <summary>The rounds that feedback takes to learn the game, and to bring play near the target.</summary>
    public static int ApproachRounds(int agents) => agents + 10;
}
