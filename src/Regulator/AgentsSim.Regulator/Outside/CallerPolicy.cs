namespace AgentsSim.Regulator.Policies;

/// <summary>Leaves each decision to the caller, and holds it to the budget.</summary>
internal sealed class CallerPolicy(ICaller caller, RegulatorSettings settings, CancellationToken cancel) : IPolicy
{
    private double[]? applied;

    public IReadOnlyList<Episode> Probe => [];

    public double[]? SaveState() => null;

    /// <summary>A caller that leaves at once still gets a run, of the starting actions alone.</summary>
    public Reset? FirstReset() => caller.RunsEpisodes ? caller.Answer(Sight.BeforePlay, cancel).Reset ?? Reset.First : null;

    public Decision Decide(Observation seen)
    {
        if (seen.IsLast && !caller.RunsEpisodes)
            return new(null);
        Move move = caller.Answer(new(seen.Round, seen.SteerRound, seen.Actions, applied) { IsLast = seen.IsLast }, cancel);
        applied = move.Interventions is { } wanted ? Saturation.Of(wanted, settings.GoalAt(seen.SteerRound).Budget) : null;
        return new(applied) { Reset = move.Reset };
    }

    public DesignResult Design(IProgress<ProgressReport>? progress, CancellationToken cancel) => new(null, null);
}
