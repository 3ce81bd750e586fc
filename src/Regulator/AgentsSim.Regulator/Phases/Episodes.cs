namespace AgentsSim.Regulator.Phases;

/// <summary>
/// The episodes of a served run. Each steers from round 0, through all the events. The last is the run's steering, and those
/// before it count as the caller's probe. Pure.
/// </summary>
internal static class Episodes
{
    public static RunState After(RunState ended, Reset reset, RegulatorSettings settings) => RunState.AtStart(settings) with
    {
        Round = ended.Round,
        Episode = ended.Episode + 1,
        ProbeRounds = ended.ProbeRounds + ended.SteerRounds,
        ProbeEpisodes = ended.ProbeEpisodes + Math.Min(1, ended.SteerRounds),
        ProbeError = ended.ProbeError + (ended.SteerRounds > 0 ? ended.TotalError : 0),
        ProbePaid = ended.ProbePaid + ended.TotalPaid,
        AgentUpdates = ended.AgentUpdates,
        Staleness = ended.Staleness,
        Seconds = new(ended.Seconds.Probe + ended.Seconds.Steer, 0, 0),
        Reset = reset,
        BeforeReset = LastPlayed(ended) with { BeforeReset = null, Issued = null },
    };

    /// <summary>Training loops reset after their last episode too, and that must not wipe out its results.</summary>
    public static RunState LastPlayed(RunState state) => state is { SteerRounds: 0, BeforeReset: { } earlier } ? earlier : state;
}
