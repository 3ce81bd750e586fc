namespace AgentsSim.Design.Strategies;

/// <summary>What came of trying a strategy on a log.</summary>
internal abstract record Outcome
{
    public static Outcome NothingToRead { get; } = new NoGains(Why: null);

    /// <summary>
    /// <paramref name="SlowRounds"/> is set if they may take so long to settle that a later row should be tried.
    /// </summary>
    public sealed record Gains(ControllerDesign Design, double? SlowRounds = null) : Outcome;

    /// <summary>The next row is tried. <paramref name="Why"/> is what the log showed, if it showed anything.</summary>
    public sealed record NoGains(string? Why) : Outcome;
}
