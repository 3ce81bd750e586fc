using AgentsSim.Regulator.Markets;

namespace AgentsSim.Regulator;

/// <summary>A round that the caller of <c>regulate</c> has played.</summary>
public sealed record OutsideRound(double[] Actions)
{
    /// <summary>The next round of steering is the first to answer this target, as it would an event's.</summary>
    public double[]? NewTarget { get; init; }
}

/// <summary>Our answer to a round. Without a reason against it, the round is certified.</summary>
public sealed record Advice(double[] Interventions, Phase Phase, string? WhyNotCertified)
{
    /// <summary>Set if the regulator has chosen a target for its goal in this round.</summary>
    public double[]? ChosenTarget { get; init; }

    /// <summary>Those that this round brought.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}

/// <summary>The market of a program that plays the rounds itself. A round of null says that the program has left.</summary>
internal sealed class OutsideMarket(
    BroadcastActions actions, CallerGoals goals, SavedDesign? saved, OutsideRound? first, Func<Advice, OutsideRound?> caller)
    : IMarket
{
    private readonly HashSet<string> warned = [];
    private SavedDesignFit? savedFit;

    /// <summary>Nothing is known of the agents or the timing but what the rounds so far have shown.</summary>
    public Facts FactsAt(RunState state) => new(Features: [], goals.Brief.Settings) { Outside = new(state.Findings, savedFit) };

    public ValueTask<RunEvent> OpenAsync(RunCommand.OpenEpisode open, RunState state)
    {
        if (first is not null)
            savedFit = SavedDesignFit.Of(saved, first.Actions);
        return new(TakeIn(first, state));
    }

    public ValueTask<RunEvent> PlayAsync(RunCommand.Play play, RunState state)
    {
        var claim = new Claim.RoundIsCertified(state.Designs, state.Segment.Claim ?? new());
        string? whyNot = FlagWording.Of(Judge.Decide(claim, FactsAt(state)).Against?.Words);
        var advice = new Advice(play.Interventions, state.RecordedPhase, whyNot)
        {
            ChosenTarget = state.Chosen is [.., var last] && last.Round == play.SteerRound ? last.Target : null,
            Warnings = NewWarnings(state, whyNot),
        };
        return new(TakeIn(caller(advice), state));
    }

    public ValueTask<RunEvent.EpisodeClosed> CloseAsync() => new(new RunEvent.EpisodeClosed());

    public double[] Observe(RunState state) => actions.Observe(state);

    public Deviation DistanceFrom(double[] target) => actions.DistanceFrom(target);

    public bool IsAtLimit(double[] interventions, int steerRound) => actions.IsAtLimit(interventions, steerRound);

    private RunEvent TakeIn(OutsideRound? round, RunState state)
    {
        if (round is null)
            return new RunEvent.Interrupted();
        if (round.NewTarget is { } target)
            goals.Set(state.SteerRounds, target);

        // When each agent revised is not known here, so calm alone counts as settled.
        return actions.TakeIn(new(round.Actions, InformedAsOf: int.MaxValue), state);
    }

    private List<string> NewWarnings(RunState state, string? whyNotCertified)
    {
        List<string> warnings = [.. Summaries.WarningsSoFar(state)];
        int round = state.SteerRounds - 1;
        if (whyNotCertified is not null && goals.BeginsAt(round) && !state.SelfTunes(goals.Brief.Settings))
            warnings.Add(VerdictWords.NewTargetDenied(round, whyNotCertified));
        return [.. warnings.Where(warned.Add).Select(warning => FlagWording.Of(warning)!)];
    }
}
