namespace AgentsSim.Regulator;

/// <summary>
/// The <see cref="Judge"/>'s rules for what a certificate still covers after events: a changed game, a new probe, a new target
/// or a new budget.
/// </summary>
internal sealed class EventRules(Facts facts, IReadOnlyList<SegmentSummary> segments)
{
    // A hundredth of the error that the regulator's check of the moved region allows for.
    private const double Agreement = 1e-8;

    private readonly IGameHistory? history = facts.History;
    private readonly SegmentSummary[] afterPrivateEvents = [.. segments.Where(segment => segment.PrivateEvent)];

    // The first rounds of the segments in which a design took over.
    private readonly HashSet<int> firstOfLaterDesigns =
        [.. segments.Where(each => each.Design > 1).DistinctBy(each => each.Design).Select(each => each.FromRound)];

    /// <summary>Diagonal gains suit any target whose u* the budget holds, which only the true game would show.</summary>
    public static Reason? AgainstGainsKeptOutside(ControllerDesign design) =>
        design is { Method: DesignMethod.Diagonal, Budget: null } ? null : Reasons.GainsKeptForTarget;

    /// <summary>Null if the design's certificate covers the game and the goal of the segment.</summary>
    public Reason? Against(SegmentSummary segment, ControllerDesign design)
    {
        int probed = segment.ProbedFrom ?? Steering.NotYet;
        SegmentSummary? lastEvent = afterPrivateEvents.LastUpTo(segment.FromRound, each => each.FromRound);
        if (history is null && lastEvent?.FromRound > probed)
            return Reasons.EventUnknown(lastEvent.FromRound);

        GameChange? change = history?.Between(probed, segment.FromRound);
        if (change?.Reshaped is { } reshaping)
            return Reasons.GameChanged(reshaping.What, reshaping.Round);

        return Reasons.Stored(segment.WhyNotCertifiedKind, segment.WhyNotCertified)
            ?? AgainstLaterProbe(segment, design)
            ?? AgainstKeptGains(segment, design)
            ?? AgainstShift(segment, design, change?.LastShift)
            ?? AgainstUStar(segment, design);
    }

    // A design that was made while steering states a u*, which an event near that round can make wrong.
    private Reason? AgainstUStar(SegmentSummary segment, ControllerDesign design)
    {
        if (history is null || afterPrivateEvents is [] || !firstOfLaterDesigns.Contains(segment.FromRound))
            return null;
        if (design is not { UStar: { } stated, UStarError: { } errors })
            return null;
        double[] uStar = history.InterventionsHolding(design.Target, segment.FromRound);
        bool IsAsStated(int n) => Math.Abs(stated[n] - uStar[n]) <= errors[n] + (Agreement * (1 + Math.Abs(uStar[n])));
        return Enumerable.Range(0, uStar.Length).All(IsAsStated) ? null : Reasons.WrongUStar(segment.FromRound);
    }

    // Noise, or a link that was idle, can hide from a new probe that its log is not of the game that its design assumes.
    private Reason? AgainstLaterProbe(SegmentSummary segment, ControllerDesign design)
    {
        if (segment is not { ProbedFrom: { } from, ProbedUntil: { } until })
            return null;

        // The log's last actions are those of round until − 1, which answer the game of the round before.
        if (history?.Between(from, until - 2).LastShift is { } shifted)
            return Reasons.ShiftedWhileProbing(shifted);
        if (design.Network is not { } network)
            return null;
        if (history is null)
            return Reasons.DeclaredNetworkUnknown(network.Knows);
        string? agent = history.AgentOffDeclaredNetwork(segment.FromRound);
        return agent is null ? null : Reasons.DeclaredNetworkChanged(network.Knows, agent);
    }

    private Reason? AgainstKeptGains(SegmentSummary segment, ControllerDesign design)
    {
        if (!segment.KeptGains)
            return null;
        if (facts.Outside is not null && AgainstGainsKeptOutside(design) is { } reason)
            return reason;
        return design.Method == DesignMethod.Diagonal ? AgainstGoal(segment.FromRound, design) : Reasons.NoDesignForGoal;
    }

    private Reason? AgainstShift(SegmentSummary segment, ControllerDesign design, int? lastShift)
    {
        if (lastShift is not { } round)
            return null;
        if (design.Method == DesignMethod.Diagonal)
            return AgainstGoal(segment.FromRound, design);

        // Without limits the certificate covers every state, wherever d has moved the equilibrium.
        if (design.Budget is null && design.Bounds is null)
            return null;
        bool wasCheckedSince = segment.CertifiedFrom > round;
        return wasCheckedSince && HasMeasuredShift(segment, design) ? null : Reasons.ShiftNotMeasured(round);
    }

    private bool HasMeasuredShift(SegmentSummary segment, ControllerDesign design)
    {
        double[] shift = history!.ShiftBetween(segment.ProbedFrom ?? Steering.NotYet, segment.FromRound);
        return Enumerable.Range(0, shift.Length).All(agent =>
        {
            double measured = segment.Shift?[agent] ?? 0;
            double scale = 1 + Math.Abs(shift[agent]) + Math.Abs(design.UStar![agent]);
            return Math.Abs(measured - shift[agent]) <= Agreement * scale;
        });
    }

    // The diagonal certificate covers any start, d and target, as long as the budget holds u*.
    private Reason? AgainstGoal(int round, ControllerDesign design)
    {
        Goal goal = facts.Told.GoalAt(round);
        double[] target = facts.Told.EconomicGoal is null ? goal.Target : design.Target;
        if (facts.Told.Design.Bounds is { } bounds && !IsWithin(target, bounds.Min, bounds.Max))
            return Reasons.TargetOutsideBounds;
        if (goal.Budget is not { } budget)
            return null;
        if (history is null)
            return Reasons.BudgetUnknown;
        double[] uStar = history.InterventionsHolding(target, round);
        return IsWithin(uStar, budget.Min, budget.Max) ? null : Reasons.BudgetTooSmall;
    }

    private static bool IsWithin(double[] values, double[] min, double[] max) =>
        Enumerable.Range(0, values.Length).All(n => values[n] > min[n] && values[n] < max[n]);
}
