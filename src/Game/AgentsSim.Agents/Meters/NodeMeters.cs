using AgentsSim.Core.Prices;
using AgentsSim.Core.SecureSums;
using AgentsSim.Core.SelfTuning;

namespace AgentsSim.Agents.Meters;

/// <summary>
/// The meters of a node's agents, and the actions that they have seen. They make the same interventions as they would in the
/// regulator's process, bit for bit. It belongs to one actor.
/// </summary>
internal sealed class NodeMeters(NodeSetup node)
{
    private readonly Delay delay = node.Timing.ObservationDelay;
    private readonly DelayLine sight = new(node.Timing.ObservationDelay, node.Metering!.ObservationKey);
    private readonly CapWeights? caps =
        node.Metering.CapWeights is [_, ..] weights ? new CapWeights(weights).For(node.Agents.Ids) : null;
    private History history = History.Before([]);
    private double[]? observed;
    private MeterBank? bank;

    // What the last round is judged against: the round before it, and the interventions that it answered.
    private double[] earlierActions = [];
    private int earlierEvent = Steering.NotYet;
    private double[] issued = [];

    public NodeGoals Goals { get; } = new(node);

    /// <summary>The last round that was played.</summary>
    public int Round { get; private set; } = -1;

    public double[] Actions => history.Newest;

    public RoundMarks Marks { get; private set; } = new(Signals.Never, Steering.NotYet, EventsAhead: false);

    /// <summary>Each agent's action, as late as its observation delay makes it.</summary>
    private double[] Observed => observed ??= delay.Max == 0 ? Actions : Delayed();

    public static NodeMeters Read(NodeSetup node, BinaryReader reader) => new(node)
    {
        Round = reader.ReadInt32(),
        Marks = new(reader.ReadInt32(), reader.ReadInt32(), reader.ReadBoolean()),
        history = History.Read(reader),
        bank = reader.ReadValues<double>() is [_, ..] saved ? MeterBank.Restore(saved) : null,
        issued = node.Timing.Every > 1 ? reader.ReadValues<double>() : [],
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
        if (node.Timing.Every > 1)
            writer.WriteValues(issued);
    }

    public void TakeIn(double[] actions, RoundMarks marks)
    {
        History before = Round < 0 ? History.Before(actions) : history;
        earlierActions = before.Newest;
        earlierEvent = Marks.LastEvent;
        history = before.Then(actions, delay);
        observed = null;
        Marks = marks;
        Round++;
    }

    /// <summary>The interventions that answer the last round: those that the prices stand for, or else the meters'.</summary>
    public double[] Intervene(double[] prices)
    {
        if (prices is not [])
        {
            issued = caps!.Interventions(prices);
            return issued;
        }
        if (!Steering.IsRegulatorsTurn(Round, node.Timing.Every, hasNewGoal: Goals.NewAt(Round) is not null))
            return issued;
        MeterRules rules = Goals.At(Round).Rules;
        bank ??= new(rules);
        issued = GC.AllocateUninitializedArray<double>(node.Count);
        bank.Advance(Observed, rules, issued);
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
            parts[party] = WithTotals(TallyOf(party * agentsEach, agentsEach), party * agentsEach, agentsEach);

        // No notice shows who has raised it, so the first party speaks for the node.
        parts[0] = parts[0] with { Notices = parts[0].Notices | NoticesOfNode(order) };
        return parts;
    }

    private double[] Delayed()
    {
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

    private Tally WithTotals(Tally part, int first, int count)
    {
        if (caps is null)
            return part;
        CapWeights weights = count == node.Count ? caps : caps.For([.. Enumerable.Range(first, count)]);
        var totals = new FixedPoint[weights.Caps];
        for (int cap = 0; cap < totals.Length; cap++)
        {
            if (!weights.TryShare(cap, Observed.AsSpan(first, count), out totals[cap]))
                return part with { Notices = part.Notices | Notice.Overflow };
        }
        return part with { Totals = totals };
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
