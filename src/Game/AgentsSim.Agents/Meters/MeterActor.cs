using AgentsSim.Common;

namespace AgentsSim.Agents.Meters;

/// <summary>
/// Stands between a node and a regulator that sees only totals. To its child, the <see cref="NodeActor"/>, it is the regulator:
/// it takes the actions, and makes the interventions with the agents' meters. The child is never given the real regulator's
/// address. That regulator gets masked shares, and the rounds themselves go to the <see cref="INodeRecorder"/>.
/// <code>
/// Joining → AwaitingRegulator → AgreeingOnKeys → Metering
/// </code>
/// </summary>
public sealed class MeterActor(NodeSetup node, NodeCheckpoints? checkpoints, INodeRecorder recorder, bool playsInline)
    : UntypedActor, IWithStash, IDisposable
{
    private readonly TotalsLayout layout = new(node.Metering!.CapWeights.Count);
    private IActorRef agents = ActorRefs.Nobody;
    private NodeOutbox outbox = null!;
    private NodeMeters meters = null!;
    private NodeParties? parties;
    private FreeSight? freeSight;

    // The round that is being played: the order for it, and its actions so far.
    private Advance? order;
    private double[] arriving = [];

    private SaveCheckpoint? saving;

    public IStash Stash { get; set; } = null!;

    /// <summary>With <paramref name="playsInline"/>, the node plays on the thread that orders it.</summary>
    public static Props PropsOf(NodeSetup node, string? checkpointFolder, INodeRecorder recorder, bool playsInline)
    {
        NodeCheckpoints? checkpoints = checkpointFolder is null ? null : new(checkpointFolder, node);
        return Props.Create(() => new MeterActor(node, checkpoints, recorder, playsInline));
    }

    public void Dispose() => parties?.Dispose();

    protected override SupervisorStrategy SupervisorStrategy() => FailFast.Escalate;

    protected override void PostStop() => Dispose();

    protected override void OnReceive(object message)
    {
        if (message is not JoinAttempt join)
        {
            Unhandled(message);
            return;
        }
        outbox = join.Outbox;
        meters = join.ResumeFrom is { } round ? checkpoints!.LoadMeters(round) : new(node);
        parties = new(node, outbox);
        _ = recorder.TakeAsync(new NodeReport.Joined(outbox.Attempt, node.Node, join.ResumeFrom));

        Props child = Props.Create<NodeActor>(node, checkpoints);
        agents = Context.ActorOf(playsInline ? child.WithDispatcher(SenderThreadDispatcher.Name) : child, "node");
        agents.Forward(join with { Outbox = outbox with { Regulator = Self, SharesMemory = true } });
        Become(AwaitingRegulator);
    }

    // Only the regulator's first order shows that every other node is ready to hear from this one.
    private void AwaitingRegulator(object message)
    {
        if (IsDealtWith(message))
            return;
        foreach (int peer in Enumerable.Range(0, outbox.Nodes.Count).Where(peer => peer != node.Node))
            outbox.Send(peer, parties!.Announcement);
        Become(AgreeingOnKeys);
        AgreeingOnKeys(message);
    }

    private void AgreeingOnKeys(object message)
    {
        if (!IsDealtWith(message))
            Stash.Stash();
        if (!parties!.TryAgree())
            return;
        Become(Metering);
        Stash.UnstashAll();
    }

    private void Metering(object message)
    {
        if (IsDealtWith(message))
            return;
        if (message is IToNode fromRegulator)
            Obey(fromRegulator);
        else
            Take(message);
    }

    // What other nodes send is taken in every state.
    private bool IsDealtWith(object message)
    {
        switch (message)
        {
            case IToNode stale when stale.Attempt != outbox.Attempt:
                return true;
            case NeighborBatch or NeighborUpdates:
                agents.Tell(message);
                return true;
            case PublicKeys keys:
                parties!.Take(keys);
                return true;
            default:
                return false;
        }
    }

    private void Obey(IToNode message)
    {
        switch (message)
        {
            case GoalBatch batch:
                meters.Goals.Take(batch);
                break;
            case StartEpisode when meters is { Round: < 0, Goals.IsEmpty: false }:
                agents.Tell(message);
                break;
            case Advance advance:
                Play(advance);
                break;
            case SaveCheckpoint save:
                saving = save;
                agents.Tell(save);
                break;
            case EndSteering when freeSight is not null:
                agents.Tell(new StopFreePlay(outbox.Attempt));
                break;
            case EndSteering:
                End(freePlay: null);
                break;
            default:
                throw new InputException(
                    $"node-{node.Node + 1} shows the regulator only totals, but was sent an order that needs its agents' " +
                    "actions. Start every member with an unchanged file from the same 'agentssim split'.");
        }
    }

    private void Take(object message)
    {
        switch (message)
        {
            case ActionBatch batch:
                Collect(batch);
                break;
            case ActionUpdates updates:
                freeSight!.Take(updates);
                break;
            case MetersTick:
                freeSight!.ShowTo(meters);
                SendShares();
                break;
            case CheckpointSaved saved:
                checkpoints!.SaveMeters(meters, saving!.Keep);
                AnswerOnceRecorded(new NodeReport.Save(outbox.Attempt, node.Node, saved.Round, saving.Keep), saved);
                break;
            case FreePlayStopped stopped:
                End(freeSight!.MeasuresWith(stopped));
                break;
            case Recorded recorded:
                outbox.Send(recorded.Answer);
                break;
            case Status.Failure failure:
                throw failure.Cause;
            default:
                Unhandled(message);
                break;
        }
    }

    private void Play(Advance advance)
    {
        order = advance;
        double[] interventions = meters.Intervene(advance.Prices);
        agents.Tell(new InterventionBatch(outbox.Attempt, advance.Round, Offset: 0, interventions, SteerRound: advance.Round));

        // Akka's own timers are too coarse for the clocks of free mode.
        if (freeSight is not null)
            Task.Delay(TimeSpan.FromSeconds(node.Timing.Clocks.RegulatorPeriod)).PipeTo(Self, success: () => new MetersTick());
        Record(interventions, advance.Prices);
    }

    private void Collect(ActionBatch batch)
    {
        bool isWhole = batch.Actions.Length == node.Count;
        if (batch.Offset == 0)
            arriving = isWhole ? batch.Actions : GC.AllocateUninitializedArray<double>(node.Count);
        if (!isWhole)
            batch.Actions.CopyTo(arriving, batch.Offset);
        if (batch.Offset + batch.Actions.Length < node.Count)
            return;

        meters.TakeIn(arriving, new(batch.InformedAsOf, batch.LastEvent, batch.EventsAhead));
        if (node.Timing.Mode == TimingMode.Free)
            freeSight = new(meters.Actions, meters.Marks);
        SendShares();
    }

    private void SendShares()
    {
        byte[] shares = parties!.Mask(layout, meters.Round, meters.TallyFor(parties.Count, order));
        outbox.Send(new MaskedShares(outbox.Attempt, node.Node, meters.Round, shares));
    }

    private void End(FreePlayMeasures? freePlay)
    {
        Record(interventions: null, prices: []);
        var ended = new NodeReport.Ended(outbox.Attempt, node.Node, freePlay);
        AnswerOnceRecorded(ended, new SteeringEnded(outbox.Attempt, node.Node));
    }

    private void Record(double[]? interventions, double[] prices)
    {
        var round = new NodeReport.Played(outbox.Attempt, node.Node, meters.Round, meters.Actions, interventions, meters.Marks);
        _ = recorder.TakeAsync(round with { Prices = prices });
    }

    private void AnswerOnceRecorded(NodeReport report, IToRegulatorOfTotals answer) =>
        recorder.TakeAsync(report).PipeTo(Self, success: () => new Recorded(answer));

    private sealed record MetersTick;

    private sealed record Recorded(IToRegulatorOfTotals Answer);
}
