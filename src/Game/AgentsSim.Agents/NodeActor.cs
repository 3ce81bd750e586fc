using AgentsSim.Agents.Actors;
using AgentsSim.Agents.Packed;

namespace AgentsSim.Agents;

/// <summary>Joins an attempt, from the checkpoint of a round or from the start. Answered with <see cref="NodeReady"/>.</summary>
public sealed record JoinAttempt(NodeOutbox Outbox, long? ResumeFrom);

public sealed record NodeReady;

/// <summary>
/// One node, for one attempt. It stands between the regulator, the other nodes, and the children that host its agents. It obeys
/// the regulator's orders only while it is idle, and stashes those that come earlier. Its states are:
/// <code>
/// at first      Joining → Idle
/// an episode    Idle → (Resetting) → AwaitingStart → Idle, or PlayingFreely → Idle
/// a round       Idle → PlayingRound → AwaitingNeighbors → Idle
/// </code>
/// </summary>
public sealed class NodeActor(NodeSetup node, NodeCheckpoints? checkpoints) : UntypedActor, IWithStash
{
    private readonly BoardLayout layout = new(node);
    private NodeOutbox outbox = null!;
    private RoundLedger ledger = null!;
    private IActorRef[] hosts = [];

    // A stopped child keeps its name for a while, so those that replace it need new ones.
    private long hostsCreated;

    public IStash Stash { get; set; } = null!;

    public static Props PropsOf(NodeSetup node, string? checkpointFolder)
    {
        NodeCheckpoints? checkpoints = checkpointFolder is null ? null : new(checkpointFolder, node);
        return Props.Create<NodeActor>(node, checkpoints);
    }

    protected override SupervisorStrategy SupervisorStrategy() => FailFast.Escalate;

    protected override void OnReceive(object message)
    {
        if (message is not JoinAttempt join)
        {
            Unhandled(message);
            return;
        }
        outbox = join.Outbox;
        ledger = new(node, layout, join.ResumeFrom is { } round ? checkpoints!.Load(round) : null);
        CreateAgents(node.TimingKey);
        Become(Joining(Sender, hosts.Length));
    }

    private UntypedReceive Joining(IActorRef caller, int busyHosts) => message =>
    {
        switch (message)
        {
            case AgentsDone when busyHosts > 1:
                Become(Joining(caller, busyHosts - 1));
                break;
            case AgentsDone:
                caller.Tell(new NodeReady());
                BecomeIdle();
                break;
            default:
                Defer(message);
                break;
        }
    };

    private void Idle(object message)
    {
        if (IsOfAnotherAttempt(message))
            return;
        switch (message)
        {
            case InterventionBatch batch:
                if (ledger.Collect(batch))
                    StartRound();
                break;
            case StartEpisode start:
                Start(start);
                break;
            case SaveCheckpoint save:
                checkpoints!.Save(ledger.Signals, save.Keep);
                outbox.Send(new CheckpointSaved(outbox.Attempt, node.Node, save.Round));
                break;
            case ConfirmAssumptions asked:
                bool hold = node.FeatureNames().All(asked.Allowed.Contains);
                outbox.Send(new AssumptionsChecked(outbox.Attempt, node.Node, hold));
                break;
            case NeighborBatch batch:
                ledger.Import(batch);
                break;
            case NeighborUpdates:
                // Another node has yet to stop the free play that this one has ended.
                break;
            default:
                Unhandled(message);
                break;
        }
    }

    private UntypedReceive Resetting(StartEpisode start, int busyHosts) => message =>
    {
        switch (message)
        {
            case AgentsDone when busyHosts > 1:
                Become(Resetting(start, busyHosts - 1));
                break;
            case AgentsDone:
                PublishStart(start);
                break;
            default:
                Defer(message);
                break;
        }
    };

    private UntypedReceive AwaitingStart(StartEpisode start) => message =>
    {
        Defer(message);
        BeginIfStartIsWhole(start);
    };

    private UntypedReceive PlayingRound(int busyHosts, int informedAsOf) => message =>
    {
        switch (message)
        {
            case AgentsDone done when busyHosts > 1:
                Become(PlayingRound(busyHosts - 1, Math.Min(informedAsOf, done.InformedAsOf)));
                break;
            case AgentsDone done:
                Publish(Math.Min(informedAsOf, done.InformedAsOf));
                if (ledger.TryCloseRound())
                    BecomeIdle();
                else
                    Become(AwaitingNeighbors);
                break;
            default:
                Defer(message);
                break;
        }
    };

    private void AwaitingNeighbors(object message)
    {
        Defer(message);
        if (ledger.TryCloseRound())
            BecomeIdle();
    }

    private UntypedReceive PlayingFreely(IActorRef group) => message =>
    {
        if (IsOfAnotherAttempt(message))
            return;
        switch (message)
        {
            case InterventionBatch or NeighborUpdates:
                group.Tell(message);
                break;
            case StopFreePlay:
                group.Tell(message);
                BecomeIdle();
                break;
            default:
                Idle(message);
                break;
        }
    };

    // What every busy state does with the messages that it is not waiting for. Other nodes' actions are taken at any time.
    private void Defer(object message)
    {
        if (IsOfAnotherAttempt(message))
            return;
        if (message is NeighborBatch batch)
            ledger.Import(batch);
        else if (message is IToNode)
            Stash.Stash();
        else
            Unhandled(message);
    }

    private bool IsOfAnotherAttempt(object message) => message is IToNode order && order.Attempt != outbox.Attempt;

    private void BecomeIdle()
    {
        Become(Idle);
        Stash.UnstashAll();
    }

    private void CreateAgents(RandomKey timingKey)
    {
        foreach (IActorRef host in hosts)
            Context.Stop(host);
        NodeSetup keyed = node with { TimingKey = timingKey };
        hosts = node.Hosting == HostingKind.Actors
            ? [CreateHost(AgentGroupActor.PropsOf(keyed, layout), "agents")]
            : [.. BlockActor.PropsOfAll(keyed, layout).Select(block => CreateHost(block, "block"))];
    }

    private IActorRef CreateHost(Props props, string kind)
    {
        hostsCreated++;
        return Context.ActorOf(props, $"{kind}-{hostsCreated}");
    }

    private void Start(StartEpisode start)
    {
        ledger.OpenEpisode(start);
        if (start.Reset is not { } reset)
        {
            PublishStart(start);
            return;
        }
        CreateAgents(reset.Key("timing", node.TimingKey));
        Become(Resetting(start, hosts.Length));
    }

    private void PublishStart(StartEpisode start)
    {
        Publish(Signals.Never);
        Become(AwaitingStart(start));
        BeginIfStartIsWhole(start);
    }

    private void BeginIfStartIsWhole(StartEpisode start)
    {
        if (!ledger.TryCloseFirstRound(start))
            return;
        if (!start.Free)
        {
            BecomeIdle();
            return;
        }

        // Free mode is always hosted as actors, so there is one group.
        IActorRef group = hosts.Single();
        group.Tell(new StartFreePlay(ledger.Signals, outbox));
        Become(PlayingFreely(group));
        Stash.UnstashAll();
    }

    private void StartRound()
    {
        PlayRound play = ledger.OpenNextRound();
        foreach (IActorRef host in hosts)
            host.Tell(play);
        Become(PlayingRound(hosts.Length, informedAsOf: int.MaxValue));
    }

    private void Publish(int informedAsOf) => outbox.Broadcast(
        node.Node, ledger.OpenRound, ledger.OpenBoard, layout, informedAsOf, node.MarksAfter(ledger.SteerRound));
}
