using Akka.Actor;

namespace AgentsSim.Hosting.Cluster.Hosts;

/// <summary>What a node's gate is given for one attempt, and the steps that it reports back.</summary>
internal sealed record Visit(MemberFile File, string Checkpoints, Func<Endpoint?> Regulator)
{
    /// <summary>Takes the rounds of a node whose regulator sees only totals.</summary>
    public INodeRecorder? Recorder { get; init; }

    /// <summary>The address that the regulator gives as its own, as soon as a connection to it stands.</summary>
    public TaskCompletionSource<Endpoint> Greeted { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>The other nodes that this one has not heard from, as of its last heartbeat.</summary>
    public (int Node, Endpoint Address)[] Unheard { get; set; } = [];

    /// <summary>The regulator has answered at all.</summary>
    public TaskCompletionSource Answered { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Its last word: <see cref="Refused"/> or <see cref="Dismissed"/>.</summary>
    public TaskCompletionSource<IToNode> Over { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
}

/// <summary>
/// A node's end of the handshake: it calls until it has a seat, joins, hears the other nodes, and starts its agents.
/// </summary>
internal sealed class NodeGate : Gate
{
    private readonly Visit visit;
    private readonly NodeSetup setup;
    private Connection regulator = null!;
    private Connection[] nodes = [];
    private IActorRef agents = ActorRefs.Nobody;
    private long? attempt;
    private long? resumeFrom;
    private NodeStage stage;

    public NodeGate(ClusterMember member, Visit visit) : base(member)
    {
        (this.visit, setup) = (visit, visit.File.Node!);
        Receive<IToNode>(message => message is Refused or Dismissed, last =>
        {
            visit.Over.TrySetResult(last);
            visit.Answered.TrySetResult();
        });
        Receive<Heartbeat>(beat => beat == RegulatorGate.Greeting,
            _ => visit.Greeted.TrySetResult(Endpoint.Of(Sender.Path.Address)));
        Receive<Admitted>(_ => attempt is null, Join);
        Receive<IToNode>(message => message.Attempt == attempt && message is not Admitted, Take);
        Receive<AgentsStarted>(started =>
        {
            agents = started.Node;
            Reach(NodeStage.Ready);
        });
        Receive<Status.Failure>(failure => Member.Scope.Fail(failure.Cause));
    }

    protected override TimeSpan PulseInterval => attempt is null ? Deadlines.Pulse / 10 : Deadlines.Pulse;

    private IEnumerable<Connection> Peers => nodes.Where((_, node) => node != setup.Node);

    protected override void OnPulse()
    {
        if (attempt is not null)
        {
            SendHeartbeats();
            visit.Unheard = [.. nodes.Index().Where(peer => peer.Index != setup.Node && peer.Item.HeartbeatsHeard == 0)
                .Select(peer => (peer.Index, Endpoint.Of(peer.Item.Address)))];
            if (!regulator.NotePulse(Member.Settings.Deadlines))
                Member.Lose("the regulator cannot be reached");
        }
        else if (visit.Regulator() is { } address)
        {
            Member.GateAt(Member.Settings.AddressOf(address))
                .Tell(new Hello(0, setup.Node, visit.File.Deployment, Hello.CurrentProtocol));
        }
    }

    // The regulator hears of other nodes' faults too, and ends the attempt for all. If each node did, it would blame the
    // wrong one.
    protected override void OnLost(Address address, string how)
    {
        if (attempt is not null && address.Equals(regulator.Address))
            Member.Lose($"the regulator {how}");
    }

    private void Join(Admitted admitted)
    {
        (attempt, regulator) = (admitted.Attempt, new(Sender));
        Member.Cluster.Join(regulator.Address);
        visit.Answered.TrySetResult();
    }

    private void Take(IToNode message)
    {
        int from = message switch
        {
            Heartbeat m => m.Node,
            NeighborBatch m => m.Node,
            NeighborUpdates m => m.Node,
            PublicKeys m => m.Node,
            _ => Heartbeat.Regulator,
        };
        if ((from == Heartbeat.Regulator ? regulator : nodes.ElementAtOrDefault(from)) is not { } connection)
            return;
        if (message is Heartbeat heartbeat)
        {
            Check(heartbeat, connection);
            return;
        }
        connection.NoteMessage();
        if (message is Roster roster)
            Meet(roster);
        else
            agents.Tell(message);
    }

    private void Meet(Roster roster)
    {
        nodes = Array.ConvertAll(roster.Addresses, address => new Connection(Member.GateAt(Address.Parse(address))));
        resumeFrom = roster.ResumeFrom;
        SendHeartbeats();
        StartOnceConnected();
    }

    private void Check(Heartbeat heartbeat, Connection connection)
    {
        if (!connection.NoteHeartbeat(heartbeat))
            Reach(NodeStage.MissedMessage);
        // This node's first heartbeat may have come before the other had its roster.
        if (connection.HeartbeatsHeard == 1 && connection != regulator)
            connection.SendHeartbeat(attempt!.Value, setup.Node, stage);
        StartOnceConnected();
    }

    private void StartOnceConnected()
    {
        if (stage != NodeStage.Seated || nodes.Length == 0 || Peers.Any(peer => peer.HeartbeatsHeard == 0))
            return;
        Reach(NodeStage.Connected);
        StartAgentsAsync(new(attempt!.Value, regulator, nodes)).PipeTo(Self);
    }

    private async Task<AgentsStarted> StartAgentsAsync(NodeOutbox outbox)
    {
        IActorRef node = await NodeSide.SpawnAsync(Member.Scope, setup, visit.Checkpoints, visit.Recorder).ConfigureAwait(false);
        await NodeSide.JoinAsync(Member.Scope, node, outbox, resumeFrom).ConfigureAwait(false);
        return new(node);
    }

    private void Reach(NodeStage next)
    {
        if (next <= stage)
            return;
        stage = next;
        regulator.SendHeartbeat(attempt!.Value, setup.Node, stage);
    }

    // To every node, not only those that share links with this one: whom it cannot reach then says nothing about the network.
    private void SendHeartbeats()
    {
        foreach (Connection connection in Peers.Append(regulator))
            connection.SendHeartbeat(attempt!.Value, setup.Node, stage);
    }

    private sealed record AgentsStarted(IActorRef Node);
}
