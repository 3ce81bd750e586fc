namespace AgentsSim.Agents.Delivery;

/// <summary>
/// A node's account of play: the <see cref="Signals"/> up to the last whole round, and the interventions and actions that are
/// coming in for the next. It belongs to one actor.
/// </summary>
internal sealed class RoundLedger
{
    private readonly NodeSetup node;
    private readonly BoardLayout layout;
    private readonly Spares spareBoards;
    private readonly Spares spareInterventions;
    private readonly BoardsInProgress boards;
    private Signals? signals;
    private double[] interventions = [];
    private int interventionsReceived;
    private long roundOfReset;

    /// <summary><paramref name="resumed"/> are the signals of a checkpoint, if play carries on from one.</summary>
    public RoundLedger(NodeSetup node, BoardLayout layout, Signals? resumed)
    {
        this.node = node;
        this.layout = layout;
        signals = resumed;
        spareBoards = new(layout.Size);
        spareInterventions = new(node.Count);
        boards = new(layout, spareBoards.Take);
    }

    public Signals Signals => signals ?? throw new InvalidOperationException("No episode has begun.");

    /// <summary>The round whose actions are coming in.</summary>
    public long OpenRound { get; private set; }

    public double[] OpenBoard => boards.Of(OpenRound);

    /// <summary>The round of steering that the regulator has come to.</summary>
    public int SteerRound { get; private set; } = Steering.NotYet;

    public void Import(NeighborBatch batch) => boards.Import(batch);

    /// <summary>Opens the episode's first round, with the node's own starting actions on its board.</summary>
    public void OpenEpisode(StartEpisode start)
    {
        if (signals is not null)
        {
            spareBoards.Retire(signals.Actions);
            spareInterventions.Retire(signals.Interventions);
        }
        if (start.Reset is not null)
        {
            roundOfReset = start.Round;
            SteerRound = Steering.NotYet;
        }
        OpenRound = start.Round;
        node.Agents.Start.CopyTo(OpenBoard, 0);
    }

    /// <summary>False while other nodes' starting actions are missing.</summary>
    public bool TryCloseFirstRound(StartEpisode start)
    {
        if (boards.TakeIfWhole(OpenRound) is not { } board)
            return false;
        var moment = new Moment(start.Round, Step: 0, start.Timed);
        signals = Signals.AtStart(moment, board, spareInterventions.Take(), node, layout, signals);
        return true;
    }

    /// <summary>Returns whether every agent's intervention is now in.</summary>
    public bool Collect(InterventionBatch batch)
    {
        if (interventionsReceived == 0)
            interventions = spareInterventions.Take();
        SteerRound = batch.SteerRound;
        batch.Interventions.CopyTo(interventions, batch.Offset);
        interventionsReceived += batch.Interventions.Length;
        return interventionsReceived == node.Count;
    }

    /// <summary>Opens the round that answers the collected interventions, and returns the order to play it.</summary>
    public PlayRound OpenNextRound()
    {
        Signals last = SteerRound == 0 ? Signals.Timed(layout) : Signals;
        History offered = spareInterventions.Extend(last.Interventions, interventions, node.Timing.InterventionDelay);
        signals = last with { Interventions = offered };
        interventionsReceived = 0;
        OpenRound = signals.Moment.Round + 1;

        // Draws count from the reset, so that its seed gives the same episode wherever that falls in the run.
        Moment moment = signals.Moment with { Round = signals.Moment.Round - roundOfReset, SteerRound = SteerRound };
        return new(signals with { Moment = moment }, OpenBoard);
    }

    /// <summary>False while other nodes' actions are missing.</summary>
    public bool TryCloseRound()
    {
        if (boards.TakeIfWhole(OpenRound) is not { } board)
            return false;
        History actions = spareBoards.Extend(Signals.Actions, board, node.Timing.NeighborDelay);
        signals = Signals with { Moment = Signals.Moment.Next, Actions = actions };
        return true;
    }
}
