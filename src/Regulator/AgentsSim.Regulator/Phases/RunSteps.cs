namespace AgentsSim.Regulator.Phases;

/// <summary>What is to be done next. Each but <see cref="Finish"/> is answered with a <see cref="RunEvent"/>.</summary>
internal abstract record RunCommand
{
    /// <summary>Nothing is under way, so the run may be saved or stopped before this command.</summary>
    public bool IsBetweenRounds => this is OpenEpisode or Play or MakeDesign;

    public sealed record OpenEpisode(long Round, bool Timed, bool Free) : RunCommand;

    /// <summary>Send u(Round − 1), and gather x(Round).</summary>
    public sealed record Play(long Round, double[] Interventions) : RunCommand
    {
        /// <summary>These are the first interventions of steering, in an episode that began as a probe.</summary>
        public bool StartsSteering { get; init; }
    }

    public sealed record Consult(Observation Observation) : RunCommand;

    public sealed record CloseEpisode : RunCommand;

    public sealed record MakeDesign : RunCommand;

    public sealed record Finish : RunCommand;
}

/// <summary>What came of a command.</summary>
internal abstract record RunEvent
{
    public TimeSpan Took { get; init; }

    /// <summary>A start, from round 0 or from a checkpoint.</summary>
    public sealed record Began : RunEvent;

    /// <summary>Every agent has revised on information from step <paramref name="InformedAsOf"/> of the episode, or later.</summary>
    public sealed record Played(double[] Actions, int InformedAsOf) : RunEvent;

    public sealed record Decided(Decision Decision) : RunEvent;

    /// <summary>An episode in free mode reports what it measured.</summary>
    public sealed record EpisodeClosed(MeasuredStaleness? Staleness = null) : RunEvent;

    public sealed record Designed(DesignResult Result) : RunEvent;

    public sealed record Interrupted : RunEvent;
}
