namespace AgentsSim.Regulator.Phases;

/// <summary>What is to be done next. Each but <see cref="Finish"/> is answered with a <see cref="RunEvent"/>.</summary>
internal abstract record RunCommand
{
    /// <summary>Nothing is under way, so the run may be saved or stopped before this command.</summary>
    public bool IsBetweenRounds => this is OpenEpisode or Play or MakeDesign;

    public sealed record OpenEpisode(long Round, bool Timed, bool Free, Reset? Reset = null) : RunCommand;

    /// <summary>Send u(Round − 1), and gather x(Round).</summary>
    public sealed record Play(long Round, double[] Interventions) : RunCommand
    {
        /// <summary>The round of steering that these interventions belong to.</summary>
        public int SteerRound { get; init; } = Steering.NotYet;
    }

    /// <summary>Show the regulator the round that was just played.</summary>
    public sealed record Consult(long Round, int Episode, RunPhase Phase, int SteerRound, bool IsLast) : RunCommand
    {
        public Observation Showing(double[] observed) => new(Round, Episode, Phase, observed, IsLast) { SteerRound = SteerRound };
    }

    /// <summary>The regulator has seen the last round, and the run is now in the phase in which to answer it.</summary>
    public sealed record AskForAnswer : RunCommand;

    public sealed record CloseEpisode : RunCommand;

    public sealed record MakeDesign : RunCommand;

    public sealed record Finish : RunCommand;
}

/// <summary>
/// All that is known here of the private events: the round of the last that has happened, and whether more will.
/// </summary>
internal readonly record struct EventMarks(int Last, bool Ahead)
{
    public static EventMarks None => new(Steering.NotYet, Ahead: false);

    public EventMarks With(EventMarks other) => new(Math.Max(Last, other.Last), Ahead || other.Ahead);
}

/// <summary>What came of a command.</summary>
internal abstract record RunEvent
{
    public TimeSpan Took { get; init; }

    /// <summary>A start, from round 0 or from a checkpoint.</summary>
    public sealed record Began : RunEvent;

    /// <summary>
    /// Every agent has revised on information from step <paramref name="InformedAsOf"/> of the episode, or later.
    /// </summary>
    public sealed record Played(RoundMeasures Measures, int InformedAsOf) : RunEvent
    {
        public EventMarks Events { get; init; } = EventMarks.None;
    }

    public sealed record Decided(Decision Decision) : RunEvent
    {
        /// <summary>Its interventions stand at a limit of the budget.</summary>
        public bool IsAtLimit { get; init; }
    }

    /// <summary>An episode in free mode reports what it measured.</summary>
    public sealed record EpisodeClosed(MeasuredStaleness? Staleness = null) : RunEvent;

    public sealed record Designed(DesignResult Result) : RunEvent
    {
        /// <summary>If it brought a target: how far the last round is from that.</summary>
        public Deviation? FromChosenTarget { get; init; }
    }

    public sealed record Interrupted : RunEvent;
}
