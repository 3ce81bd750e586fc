namespace AgentsSim.Regulator;

/// <summary>A regulator outside AgentsSim. It is asked about one round at a time.</summary>
public interface ICaller
{
    /// <summary>
    /// Whether it resets and ends the run itself. If not, it answers every round with interventions, and the run ends as one
    /// of ours would.
    /// </summary>
    bool RunsEpisodes => true;

    /// <summary>Waits for the caller's move. One that has left, or is cancelled, leaves whenever it is asked.</summary>
    Move Answer(Sight seen, CancellationToken cancel);
}

/// <summary>
/// What our own regulator would observe. <c>Round</c> counts across episodes, and <c>Step</c> from the last reset.
/// <c>Applied</c> is what the budget left of the last interventions.
/// </summary>
public sealed record Sight(long Round, int Step, double[] Actions, double[]? Applied)
{
    /// <summary>An action is undefined, so the episode cannot go on. Under an observation delay, that shows only later.</summary>
    public bool IsLast { get; init; }

    /// <summary>Asks for the first reset.</summary>
    public static Sight BeforePlay { get; } = new(-1, 0, [], null);
}

/// <summary>Interventions or a reset. With neither, the caller leaves.</summary>
public sealed record Move(double[]? Interventions, Reset? Reset)
{
    public static Move Leave { get; } = new(null, null);
}
