namespace AgentsSim.Agents.Delivery;

/// <summary>
/// A node's account of play: the <see cref="Signals"/> up to the last whole round, and the interventions and actions that are
/// coming in for the next. It belongs to one actor. No array is used for a second round, because a regulator in the same process
/// may have been given it.
/// </summary>
internal sealed class RoundLedger
{
    private readonly NodeSetup node;
    private readonly BoardLayout layout;
    private readonly double[] noInterventions;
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
        noInterventions = new double[node.Count];
        boards = new(layout);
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
        signals = Signals.AtStart(moment, board, noInterventions, node, layout, signals);
        return true;
    }

    /// <summary>Returns whether every agent's intervention is now in.</summary>
    public bool Collect(InterventionBatch batch)
    {
        SteerRound = batch.SteerRound;
        bool isWhole = batch.Interventions.Length == node.Count;
        if (interventionsReceived == 0)
            interventions = isWhole ? batch.Interventions : GC.AllocateUninitializedArray<double>(node.Count);
        if (!isWhole)
            batch.Interventions.CopyTo(interventions, batch.Offset);
        interventionsReceived += batch.Interventions.Length;
        return interventionsReceived == node.Count;
    }

    /// <summary>Opens the round that answers the collected interventions, and returns the order to play it.</summary>
    public PlayRound OpenNextRound()
    {
        Signals last = SteerRound == 0 ? Signals.Timed(layout) : Signals;
        History offered = last.Interventions.Then(interventions, node.Timing.InterventionDelay);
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
        History actions = Signals.Actions.Then(board, node.Timing.NeighborDelay);
        signals = Signals with { Moment = Signals.Moment.Next, Actions = actions };
        return true;
    }
}
