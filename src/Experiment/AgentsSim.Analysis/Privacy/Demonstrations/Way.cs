namespace AgentsSim.Analysis.Privacy.Demonstrations;

/// <summary>What the regulator is shown: true actions, the actions of masked agents, or only totals.</summary>
public enum WayKind { Open, Masks, Totals }

/// <summary>The market played in one way, and kept as a run folder in <c>Folder</c>; or why it could not be played so.</summary>
public sealed record Way(WayKind Kind, string? Folder, Learned? Learned, Cost? Cost)
{
    public RunStatus? Status { get; init; }

    /// <summary>That of the masks, if there were any.</summary>
    public double? Epsilon { get; init; }

    public string? WhyNotPlayed { get; init; }
}

/// <summary>What the regulator learned in a run, as its audit shows.</summary>
/// <param name="MeanError">Its mean distance from the true parameters. Null if it could estimate none.</param>
/// <param name="Links">Null if it had actions, but too few to look for links.</param>
/// <param name="ActionsReceived">The single actions in the messages that reached it.</param>
/// <param name="ActionsInferred">Those that it did not receive, but knows to have been on their targets.</param>
public sealed record Learned(Distance? MeanError, LinkScore? Links, long ActionsReceived, long ActionsInferred)
{
    /// <summary>Null if it was given no key to try seeds against.</summary>
    public SeedGuess? SeedSearch { get; init; }

    /// <summary>Why the audit could fit no game to the actions that it had.</summary>
    public string? WhyNoAudit { get; init; }
}

/// <summary>What a run cost.</summary>
/// <param name="Rounds">Those of probing and of steering.</param>
/// <param name="SquaredError">Σ‖x − x*‖² over them.</param>
/// <param name="MeanRegret">The payoff that an agent gives up in a round at the target. Null for masks without a target.</param>
/// <param name="Bytes">Those of the actions or the shares that reached the regulator, without their envelopes.</param>
public sealed record Cost(int Rounds, double? SquaredError, double? MeanRegret, long Bytes);
