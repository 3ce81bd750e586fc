using AgentsSim.Core.SelfTuning;

namespace AgentsSim.Agents.Meters;

/// <summary>Set on a node that keeps its agents' actions from the regulator, and so holds their meters itself.</summary>
/// <param name="ObservationKey">Draws how late each meter sees its agent's action.</param>
public sealed record Metering(RandomKey ObservationKey);

/// <summary>
/// The meters of a node's agents, and the actions that they have seen. They make the same interventions as they would in the
/// regulator's process, bit for bit. It belongs to one actor.
/// </summary>
internal sealed class NodeMeters(NodeSetup node)
{
    private readonly Delay delay = node.Timing.ObservationDelay;
    private readonly DelayLine sight = new(node.Timing.ObservationDelay, node.Metering!.ObservationKey);
    private History history = History.Before([]);
    private MeterBank? bank;

    // What the last round is judged against: the round before it, and the interventions that it answered.
    private double[] earlierActions = [];
    private int earlierEvent = Steering.NotYet;
    private double[] issued = [];

    public NodeGoals Goals { get; } = new(node.Count);

    /// <summary>The last round that was played.</summary>
    public int Round { get; private set; } = -1;

    public double[] Actions => history.Newest;

    public RoundMarks Marks { get; private set; } = new(Signals.Never, Steering.NotYet, EventsAhead: false);

    public static NodeMeters Read(NodeSetup node, BinaryReader reader) => new(node)
    {
        Round = reader.ReadInt32(),
        Marks = new(reader.ReadInt32(), reader.ReadInt32(), reader.ReadBoolean()),
        history = History.Read(reader),
        bank = reader.ReadValues<double>() is [_, ..] saved ? MeterBank.Restore(saved) : null,
    };

    /// <summary>Between two rounds: the last has been tallied, and not yet answered.</summary>
    public void Write(BinaryWriter writer)
    {
        writer.Write(Round);
        writer.Write(Marks.InformedAsOf);
        writer.Write(Marks.LastEvent);
        writer.Write(Marks.EventsAhead);
        history.Write(writer);
        writer.WriteValues(bank?.Save() ?? []);
    }

    public void TakeIn(double[] actions, RoundMarks marks)
    {
        History before = Round < 0 ? History.Before(actions) : history;
        earlierActions = before.Newest;
        earlierEvent = Marks.LastEvent;
        history = before.Then(actions, delay);
        Marks = marks;
        Round++;
    }

    /// <summary>The interventions that answer the last round.</summary>
    public double[] Intervene()
    {
        MeterRules rules = Goals.At(Round).Rules;
        bank ??= new(rules);
        issued = GC.AllocateUninitializedArray<double>(node.Count);
        bank.Advance(Observed(), rules, issued);
        return issued;
    }

    /// <summary>What the last round comes to for each party, of which there is one, or one for each agent.</summary>
    /// <param name="parties">How many there are.</param>
    /// <param name="order">The order that led to the round. The first round has none.</param>
    public Tally[] TallyFor(int parties, Advance? order)
    {
        int agentsEach = node.Count / parties;
        var parts = new Tally[parties];
        for (int party = 0; party < parties; party++)
            parts[party] = TallyOf(party * agentsEach, agentsEach);

        // No notice shows who has raised it, so the first party speaks for the node.
        parts[0] = parts[0] with { Notices = parts[0].Notices | NoticesOfNode(order) };
        return parts;
    }

    private double[] Observed()
    {
        if (delay.Max == 0)
            return Actions;
        double[] seen = GC.AllocateUninitializedArray<double>(node.Count);
        for (int resident = 0; resident < seen.Length; resident++)
            seen[resident] = history.At(sight.Age(Round, node.Agents.Ids[resident]))[resident];
        return seen;
    }

    // A round is judged by the goal that was in force before it.
    private Tally TallyOf(int first, int count)
    {
        NodeGoal goal = Goals.At(Round - 1);
        MeterRules rules = goal.Rules;
        double[] actions = Actions;
        int unsettled = 0;
        Notice notices = Notice.None;
        for (int resident = first; resident < first + count; resident++)
        {
            double distance = Math.Abs(Targets.Excess(actions[resident], rules.Target[resident]));
            if (!(distance <= goal.RunawayDistance))
                notices |= Notice.Runaway;
            if (distance <= rules.Tolerance)
                continue;
            bool isHeld = Round > 0
                && rules.StandingOf(resident, actions[resident], earlierActions[resident], issued[resident])
                    == AgentStanding.HeldAtLimit;
            if (isHeld)
                notices |= Notice.HeldAtLimit;
            else
                unsettled++;
        }
        return new(unsettled, Totals: [], notices);
    }

    private Notice NoticesOfNode(Advance? order)
    {
        Notice notices = Notice.None;
        if (Goals.NewAt(Round) is { } goal && IsAnyOffTarget(goal.Rules))
            notices |= Notice.OffNewTarget;
        if (Marks.InformedAsOf < order?.CalmSince)
            notices |= Notice.BehindCalm;
        if (Marks.InformedAsOf < order?.RestSince)
            notices |= Notice.BehindRest;
        if (Marks.LastEvent > earlierEvent)
            notices |= Notice.Event;
        if (Marks.EventsAhead)
            notices |= Notice.EventAhead;
        return notices;
    }

    private bool IsAnyOffTarget(MeterRules rules) =>
        !Actions.Zip(rules.Target, Targets.Excess).All(excess => Math.Abs(excess) <= rules.Tolerance);
}
