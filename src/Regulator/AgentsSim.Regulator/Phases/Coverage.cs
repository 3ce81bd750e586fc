namespace AgentsSim.Regulator.Phases;

/// <summary>
/// What private events did between two rounds: either they <c>Reshaped</c> the game, in these words, or at most they moved the
/// agents' d, last in round <c>LastShift</c>.
/// </summary>
public sealed record GameChange(string? Reshaped, int? LastShift);

/// <summary>What the experimenter knows of the private events. It is asked only for the verdict, when play is over.</summary>
public interface IGameHistory
{
    /// <summary>
    /// Of the events after round <paramref name="earlier"/>, up to and including round <paramref name="later"/>.
    /// </summary>
    GameChange Between(int earlier, int later);

    /// <summary>How far those events moved each agent's d.</summary>
    double[] ShiftBetween(int earlier, int later);

    /// <summary>The name of an agent whose links, after that round's events, are not as the brief declares; or null.</summary>
    string? AgentOffDeclaredNetwork(int round);

    /// <summary>The true u*, once the events of that round have happened.</summary>
    double[] InterventionsHolding(double[] target, int round);
}

/// <summary>
/// Holds what the regulator claims of a segment against what happened in it. Without the <paramref name="history"/>, nothing
/// that depends on it is certified. Pure.
/// </summary>
internal sealed class Coverage(RegulatorSettings settings, IReadOnlyList<SegmentSummary> segments, IGameHistory? history)
{
    // A hundredth of the error that the regulator's check of the moved region allows for.
    private const double Agreement = 1e-8;

    private const string Untold = "The regulator's own process cannot tell that; 'agentssim run' on the scenario can.";

    private readonly SegmentSummary[] afterPrivateEvents = [.. segments.Where(segment => segment.PrivateEvent)];

    /// <summary>Null if the design's certificate covers the game and the goal of the segment.</summary>
    public string? WhyNot(SegmentSummary segment, ControllerDesign design)
    {
        int probed = segment.ProbedFrom ?? Steering.NotYet;
        int? lastEvent = afterPrivateEvents.LastUpTo(segment.FromRound, each => each.FromRound)?.FromRound;
        if (history is null && lastEvent > probed)
            return $"The game changed in round {lastEvent}, and what is still proved depends on how. {Untold}";
        GameChange? change = history?.Between(probed, segment.FromRound);
        if (change?.Reshaped is { } what)
            return $"The design's log is no longer of this game: {what}.";
        if (segment.WhyNotCertified is { } withdrawn)
            return withdrawn;
        if (WhyNotLaterProbe(segment, design) is { } unsound)
            return unsound;
        if (design.Method == DesignMethod.Diagonal)
            return change?.LastShift is null && !segment.KeptGains ? null : WhyNotHeld(segment.FromRound);
        if (segment.KeptGains)
            return "No design was made for the new target or budget.";
        if (change?.LastShift is not { } round || (design.Budget is null && design.Bounds is null))
            return null;
        double[] shift = history!.ShiftBetween(probed, segment.FromRound);
        bool Agrees(int n) => Math.Abs((segment.Shift?[n] ?? 0) - shift[n])
            <= Agreement * (1 + Math.Abs(shift[n]) + Math.Abs(design.UStar![n]));
        return segment.CertifiedFrom > round && Enumerable.Range(0, shift.Length).All(Agrees)
            ? null
            : $"The shift in d in round {round} moved u* and the certified region, and the regulator did not measure how far.";
    }

    // Noise, or a link that was idle, can hide from a new probe that its log is not of the game that its design assumes.
    private string? WhyNotLaterProbe(SegmentSummary segment, ControllerDesign design)
    {
        if (segment is not { ProbedFrom: { } from, ProbedUntil: { } until })
            return null;

        // The log's last actions are those of round until − 1, which answer the game of the round before.
        if (history?.Between(from, until - 2).LastShift is { } shifted)
            return $"The design's log is not of one game: d changed in round {shifted}, while the regulator was probing.";
        if (design.Network is not { } network)
            return null;
        if (history is null)
            return $"The design rests on the declared {network.Knows}, which an event may have changed. {Untold}";
        return history.AgentOffDeclaredNetwork(segment.FromRound) is { } agent
            ? $"The design rests on the declared {network.Knows}, but an event has changed the links to agent {agent}. " +
              "Leave out regulator.knows, and a new probe learns the links too."
            : null;
    }

    // The diagonal certificate covers any start, d and target, as long as the budget holds u*.
    private string? WhyNotHeld(int round)
    {
        Goal goal = settings.GoalAt(round);
        double[] target = goal.Target;
        if (settings.Design.Bounds is { } bounds && !IsWithin(target, bounds.Min, bounds.Max))
            return "The new target is not strictly inside the bounds of the actions.";
        if (goal.Budget is not { } budget)
            return null;
        if (history is null)
            return $"The certificate needs the budget to hold the new u*. {Untold}";
        return IsWithin(history.InterventionsHolding(target, round), budget.Min, budget.Max)
            ? null
            : "The budget no longer holds u*, the interventions that keep the agents at the target.";
    }

    private static bool IsWithin(double[] values, double[] min, double[] max) =>
        Enumerable.Range(0, values.Length).All(n => values[n] > min[n] && values[n] < max[n]);
}
