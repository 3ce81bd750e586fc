namespace AgentsSim.Regulator.Phases;

/// <summary>Says whether <c>adapt</c> would have helped a regulator that steered on by a refuted model. Pure.</summary>
internal static class AdaptAdvice
{
    // A probe is taken up to three times, so fewer events than this leave one unspoiled.
    private const int SpoilingEvents = 3;

    private const string SteeredOn = "The regulator steered on by a refuted model.";

    /// <summary>Null if there is nothing to say. <paramref name="history"/> is absent in a regulator's own process.</summary>
    public static string? For(RunSummary run, RegulatorSettings told, IGameHistory? history)
    {
        if (told.Adapt || run.Findings is not [.., { Refuted: true, BeyondNoiseBound: false } refuted])
            return null;
        if (history is null)
        {
            return $"{SteeredOn} If the game has changed once and for all, regulator.adapt: true probes it again. " +
                "That cannot help if the game keeps changing, or is noisier than its noise bound.";
        }
        if (history.Between(Steering.NotYet, run.SteerRounds).Reshaped is null)
            return $"{SteeredOn} No q, w or link changed, so a new probe would not have helped.";

        int probeRounds = told.Probe.Rounds
            ?? Designer.RecommendedRounds(run.Agents, told.Design) + ProbeSettings.ApproachRounds(run.Agents);
        bool Spoils(SegmentSummary segment) =>
            segment.PrivateEvent && segment.FromRound > refuted.Round && segment.FromRound < refuted.Round + probeRounds;
        return run.Segments.Count(Spoils) >= SpoilingEvents
            ? $"{SteeredOn} The game changes too often for a new probe, which needs about {probeRounds} rounds without an event."
            : $"{SteeredOn} With regulator.adapt: true it probes again.";
    }
}
