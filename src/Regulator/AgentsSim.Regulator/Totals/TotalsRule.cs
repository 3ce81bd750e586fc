using AgentsSim.Regulator.Rounds;

namespace AgentsSim.Regulator.Totals;

/// <summary>
/// Lets the one <see cref="StoppingRule"/> judge a round from its <see cref="Tally"/>, so that a run ends in the same round
/// whatever its regulator sees. Pure.
/// </summary>
/// <remarks>
/// The regulator does not know how far play is from a target. But the rule only compares that with the tolerance, so it is given
/// a stand-in on the same side, which <see cref="WithoutStandIns"/> keeps out of the summary. It does know the errors of caps.
/// </remarks>
internal sealed class TotalsRule(RegulatorSetup setup)
{
    private const int NoStep = -1;

    public Advance OrderFor(RunCommand.Play play, RunState state, long attempt)
    {
        // The nodes are asked only once a spell has lasted long enough to end the run.
        int Since(int spell) =>
            spell + 1 >= setup.Timing.CalmRounds ? state.SteerRounds - spell + StoppingRule.LagOf(setup) : NoStep;
        Segment segment = state.Segment;
        return new(attempt, play.SteerRound, play.Interventions, Since(segment.CalmRounds), Since(segment.RestRounds));
    }

    /// <param name="tally">The round.</param>
    /// <param name="capTotals">Its totals, if there are caps.</param>
    /// <param name="order">The order that led to it. The first round has none.</param>
    /// <param name="state">The run before it has taken in the round.</param>
    public RunEvent.Played PlayedOf(Tally tally, double[]? capTotals, Advance? order, RunState state)
    {
        Deviation fromTarget = StandIn(isOff: tally.Unsettled > 0 || tally.Has(Notice.HeldAtLimit));
        var measures = new RoundMeasures(fromTarget, Paid: 0)
        {
            CapTotals = capTotals,
            Undefined = tally.Has(Notice.Runaway) ? UndefinedAction.Unnamed : null,
            NoneUnsettled = order is not null && tally.Unsettled == 0,
            FromNewTarget = setup.Brief.Settings.NewGoalAt(state.SteerRounds) is null
                ? null
                : StandIn(isOff: tally.Has(Notice.OffNewTarget)),
        };
        int lastEvent = tally.Has(Notice.Event) ? state.SteerRounds - 1 : state.LastEvent;
        return new(measures, InformedAsOf(tally, order)) { Events = new(lastEvent, tally.Has(Notice.EventAhead)) };
    }

    /// <summary>The regulator's own summary, without the figures that it does not know.</summary>
    public RunSummary WithoutStandIns(RunSummary summary, Tally? last)
    {
        summary = summary with { Sees = Visibility.Totals, TotalPaid = null };
        if (setup.Brief.Settings.SteersByPrices)
            return summary;
        return summary with
        {
            Reason = summary.Status == RunStatus.NotConverged ? ReasonOf(summary, last!) : summary.Reason,
            FinalError = null,
            TotalError = null,
            SecondHalfErrorMean = null,
            SecondHalfErrorStd = null,
            Segments = [.. summary.Segments.Select(segment => segment with { FinalError = null })],
        };
    }

    private static int InformedAsOf(Tally tally, Advance? order)
    {
        if (order is null)
            return NoStep;
        int ofCalm = tally.Has(Notice.BehindCalm) ? NoStep : order.CalmSince;
        int ofRest = tally.Has(Notice.BehindRest) ? NoStep : order.RestSince;
        return Math.Max(ofCalm, ofRest);
    }

    private Deviation StandIn(bool isOff) =>
        new(isOff ? Math.BitIncrement(setup.Steer.Tolerance) : 0, SumOfSquares: 0, TargetSize: 0);

    private string ReasonOf(RunSummary summary, Tally last)
    {
        string after = $"After {summary.SteerRounds} rounds of steering";
        if (last.Has(Notice.EventAhead) || setup.Brief.Settings.Goals.Any(goal => goal.Round >= summary.SteerRounds))
            return $"{after} an event was still to come. Raise steer.rounds.";
        if (last.Unsettled > 0)
            return $"{after} the count of unsettled agents was {last.Unsettled}. Raise steer.rounds or steer.tolerance.";
        return last.Has(Notice.HeldAtLimit)
            ? $"{after} a limit of the budget kept some agent from its target. The nodes know whom. Widen the budget."
            : $"{after} every agent was on its target, but had not been so for long enough. Raise steer.rounds.";
    }
}
