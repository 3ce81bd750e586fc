using AgentsSim.Agents.Dispatch;
using AgentsSim.Agents.FreePlay;
using AgentsSim.Agents.Packed;

namespace AgentsSim.Agents;

/// <summary>Joins an attempt, from the checkpoint of a round or from the start. Answered with <see cref="NodeReady"/>.</summary>
public sealed record JoinAttempt(NodeOutbox Outbox, long? ResumeFrom);

public sealed record NodeReady;

/// <summary>
/// The agents of one node, for one attempt. It obeys the regulator's orders one at a time, each only once the board of
/// the round before is whole.
/// </summary>
public sealed class NodeActor : ReceiveActor
{
    private readonly NodeSetup node;
    private readonly NodeCheckpoints? checkpoints;
    private readonly BoardLayout layout;
    private readonly BoardsInProgress boards;
    private readonly Spares spareBoards, spareInterventions;
    private readonly Queue<IToNode> orders = new();
    private readonly List<IActorRef> blocks = [];
    private NodeOutbox outbox = null!;
    private RandomKey timingKey;
    private Signals signals = null!;
    private double[] interventions = [];
    private int interventionsReceived;
    private int busyBlocks;
    private long blocksCreated;
    private int informedAsOf = Signals.Never;
    private long roundOfReset;
    private Action<double[]>? whenBoardIsWhole;
    private long roundInProgress;
    private int steerRound = Steering.NotYet;
    private IActorRef? freePlay;

    public NodeActor(NodeSetup node, NodeCheckpoints? checkpoints)
    {
        (this.node, this.checkpoints) = (node, checkpoints);
        layout = new(node);
        (spareBoards, spareInterventions) = (new(layout.Size), new(node.Count));
        boards = new(layout, spareBoards.Take);
        timingKey = node.TimingKey;
        Receive<JoinAttempt>(Join);
    }

    public static Props PropsOf(NodeSetup node, string? checkpointFolder)
    {
        NodeCheckpoints? checkpoints = checkpointFolder is null ? null : new(checkpointFolder, node);
        return Props.Create<NodeActor>(node, checkpoints);
    }

    protected override SupervisorStrategy SupervisorStrategy() => FailFast.Escalate;

    private void Join(JoinAttempt join)
    {
        (outbox, IActorRef caller) = (join.Outbox, Sender);
        if (join.ResumeFrom is { } round)
            signals = checkpoints!.Load(round);
        CreateAgents();
        Become(() => Receive<BlockDone>(_ =>
        {
            if (--busyBlocks > 0)
                return;
            Become(Playing);
            caller.Tell(new NodeReady());
        }));
    }

    private RevisionRule Revision() => new(node.Timing, node.AgentsInGame, timingKey);

    private void CreateAgents()
    {
        blocks.ForEach(Context.Stop);
        blocks.Clear();
        foreach (Props block in BlockActor.PropsOfAll(node with { TimingKey = timingKey }, layout))
            blocks.Add(Context.ActorOf(block, $"block-{++blocksCreated}"));
        busyBlocks = blocks.Count;
    }

    private void Playing()
    {
        Receive<BlockDone>(done =>
        {
            informedAsOf = Math.Min(informedAsOf, done.InformedAsOf);
            if (--busyBlocks == 0)
                Publish(informedAsOf);
            Advance();
        });
        Receive<IToNode>(message => message.Attempt == outbox.Attempt, message =>
        {
            if (message is NeighborBatch batch)
                boards.Import(batch);
            else if (message is NeighborUpdates)
                freePlay?.Tell(message);
            else
                orders.Enqueue(message);
            Advance();
        });
    }

    private void Advance()
    {
        while (busyBlocks == 0)
        {
            if (whenBoardIsWhole is { } finish)
            {
                if (boards.TakeIfWhole(roundInProgress) is not { } board)
                    return;
                whenBoardIsWhole = null;
                finish(board);
            }
            if (!orders.TryDequeue(out IToNode? order))
                return;
            Obey(order);
        }
    }

    private void Obey(IToNode order)
    {
        switch (order)
        {
            case StartEpisode start:
                Start(start);
                break;
            case InterventionBatch or StopFreePlay when freePlay is not null:
                freePlay.Tell(order);
                freePlay = order is StopFreePlay ? null : freePlay;
                break;
            case InterventionBatch batch:
                Collect(batch);
                break;
            case SaveCheckpoint save:
                checkpoints!.Save(signals, save.Keep);
                outbox.Send(new CheckpointSaved(outbox.Attempt, node.Node, save.Round));
                break;
            case ConfirmAssumptions asked:
                outbox.Send(new AssumptionsChecked(outbox.Attempt, node.Node, node.FeatureNames().All(asked.Allowed.Contains)));
                break;
        }
    }

    private void Start(StartEpisode start)
    {
        if (signals is not null)
        {
            spareBoards.Retire(signals.Actions);
            spareInterventions.Retire(signals.Interventions);
        }
        roundInProgress = start.Round;
        node.Agents.Start.CopyTo(boards.Of(start.Round), 0);
        whenBoardIsWhole = board =>
        {
            signals = Signals.AtStart(new(start.Round, 0, start.Timed), board, spareInterventions.Take(), node, layout, signals);
            if (start.Free)
            {
                Props episode = Props.Create<FreeEpisodeActor>(
                    node with { TimingKey = timingKey }, layout, Revision(), outbox, start.Round, board);
                freePlay = Context.ActorOf(episode.WithDispatcher(AgentDispatch.FreeDispatcher));
            }
        };
        if (start.Reset is not { } reset)
        {
            Publish(Signals.Never);
            return;
        }
        (timingKey, roundOfReset) = (reset.Key("timing", node.TimingKey), start.Round);
        steerRound = Steering.NotYet;
        CreateAgents();
    }

    private void Collect(InterventionBatch batch)
    {
        if (interventionsReceived == 0)
            interventions = spareInterventions.Take();
        steerRound = batch.SteerRound;
        batch.Interventions.CopyTo(interventions, batch.Offset);
        interventionsReceived = (interventionsReceived + batch.Interventions.Length) % node.Count;
        if (interventionsReceived == 0)
            PlayRound();
    }

    private void PlayRound()
    {
        if (steerRound == 0)
            signals = signals.Timed(layout);
        History offered = spareInterventions.Extend(signals.Interventions, interventions, node.Timing.InterventionDelay);
        signals = signals with { Interventions = offered };
        roundInProgress = signals.Moment.Round + 1;
        busyBlocks = blocks.Count;
        informedAsOf = int.MaxValue;
        whenBoardIsWhole = board => signals = signals with
        {
            Moment = signals.Moment.Next,
            Actions = spareBoards.Extend(signals.Actions, board, node.Timing.NeighborDelay),
        };

        // Draws count from the reset, so that its seed gives the same episode wherever that falls in the run.
        Moment moment = signals.Moment with { Round = signals.Moment.Round - roundOfReset, SteerRound = steerRound };
        var play = new PlayBlock(signals with { Moment = moment }, boards.Of(roundInProgress));
        foreach (IActorRef block in blocks)
            block.Tell(play);
    }

    private void Publish(int informedAsOf) => outbox.Broadcast(
        node.Node, roundInProgress, boards.Of(roundInProgress), layout, informedAsOf, node.Events.MarksAfter(steerRound));
}
