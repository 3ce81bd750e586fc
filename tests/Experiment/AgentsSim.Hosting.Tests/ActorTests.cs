using AgentsSim.Agents;
using AgentsSim.Agents.Dispatch;
using AgentsSim.Core;
using AgentsSim.Games.Formulas;
using AgentsSim.Protocol;
using AgentsSim.Protocol.Settings;
using AgentsSim.Regulator;
using AgentsSim.Regulator.Phases;
using AgentsSim.Regulator.Policies;
using AgentsSim.Regulator.Rounds;
using Akka.Actor;
using Akka.TestKit.Xunit2;

namespace AgentsSim.Hosting.Tests;

public class ActorTests() : TestKit(AgentDispatch.Config.WithFallback("akka.test.single-expect-default = 60s"))
{
    private static readonly NodeSetup FirstOfTwo = new(
        Node: 0, AgentsInGame: 3, new([0], Q: [2], W: [-0.5], D: [10], Start: [1]), new([0, 2], [1, 2], [0.25, 0.5]),
        [new(Node: 1, Imports: [1, 2], Exports: [0])], new(), new(1), null, []);

    [Theory]
    [InlineData(HostingKind.Actors)]
    [InlineData(HostingKind.Packed)]
    public async Task An_agent_that_throws_in_its_turn_fails_the_attempt(HostingKind hosting)
    {
        using var scope = new AttemptScope(Sys);
        NodeSetup lacking = FirstOfTwo with { Response = new Formula("x + absent", ["absent"]), Hosting = hosting };
        IActorRef node = await NodeSide.SpawnAsync(scope, lacking, null);
        await NodeSide.JoinAsync(scope, node, new(0, TestActor, [node, TestActor]), null);

        node.Tell(new StartEpisode(0, Round: 0, Timed: true, Free: false));
        node.Tell(new NeighborBatch(0, 1, Round: 0, 0, [4, 6]));
        node.Tell(new InterventionBatch(0, 0, 0, [1]));

        Assert.IsType<IndexOutOfRangeException>(await scope.Failure.WaitAsync(TimeSpan.FromMinutes(1)));
    }

    [Theory]
    [InlineData(HostingKind.Actors)]
    [InlineData(HostingKind.Packed)]
    public async Task A_node_waits_for_its_neighbors_and_ignores_other_attempts(HostingKind hosting)
    {
        var peer = CreateTestProbe();
        IActorRef node = Sys.ActorOf(NodeActor.PropsOf(FirstOfTwo with { Hosting = hosting }, null));
        node.Tell(new JoinAttempt(new(Attempt: 7, TestActor, [node, peer.Ref]), null));
        await ExpectMsgAsync<NodeReady>();

        node.Tell(new StartEpisode(7, Round: 0, Timed: true, Free: false));
        node.Tell(new InterventionBatch(7, 0, 0, [1]));
        node.Tell(new NeighborBatch(Attempt: 6, 1, Round: 0, 0, [100, 100]));
        node.Tell(new NeighborBatch(7, 1, Round: 1, 0, [200, 200]));
        node.Tell(new NeighborBatch(7, 1, Round: 0, Offset: 1, [6]));
        node.Tell(new NeighborBatch(7, 1, Round: 0, Offset: 0, [4]));

        Assert.Equal(1, Assert.Single((await ExpectMsgAsync<ActionBatch>()).Actions));
        Assert.Equal(4.5, Assert.Single((await ExpectMsgAsync<ActionBatch>()).Actions));
        Assert.Equal(1, Assert.Single((await peer.ExpectMsgAsync<NeighborBatch>()).Actions));
    }

    [Fact]
    public async Task An_agent_is_found_by_its_path_and_its_loss_fails_the_attempt()
    {
        using var scope = new AttemptScope(Sys);
        IActorRef node = await NodeSide.SpawnAsync(scope, FirstOfTwo with { Hosting = HostingKind.Actors }, null);
        await NodeSide.JoinAsync(scope, node, new(0, TestActor, [node, TestActor]), null);
        IActorRef agent = await Sys.ActorSelection(node.Path / "agents-1" / "agent-1").ResolveOne(TimeSpan.FromMinutes(1));

        agent.Tell(PoisonPill.Instance);

        Assert.IsType<DeathPactException>(await scope.Failure.WaitAsync(TimeSpan.FromMinutes(1)));
    }

    [Fact]
    public async Task The_sender_thread_dispatcher_runs_its_work_at_once_on_any_thread()
    {
        Akka.Dispatch.MessageDispatcher dispatcher = Sys.Dispatchers.Lookup(SenderThreadDispatcher.Name);
        void RunsHere()
        {
            int? thread = null;
            dispatcher.Schedule(() => thread = Environment.CurrentManagedThreadId);
            Assert.Equal(Environment.CurrentManagedThreadId, thread);
        }

        RunsHere();
        await Task.Run(RunsHere);
    }

    [Fact]
    public async Task The_regulator_probes_designs_and_steers_from_observations_alone()
    {
        var policy = new DesignedPolicy(new(null, new([3], new(Rounds: 12), new())), RandomKey.FromSeed(1, "test"));
        IActorRef regulator = Sys.ActorOf(Props.Create(() => new RegulatorActor(policy, null, default)));
        long round = 0;
        async Task<(double Action, Decision Last)> PlayAsync(int most, RunPhase phase)
        {
            (double x, Decision decision) = (0, null);
            for (int k = 0; k < most && decision is not { Interventions: null }; k++)
            {
                x = decision is null ? 0 : (10 + decision.Interventions[0]) / 2;
                regulator.Tell(new Observation(round++, 0, phase, [x], IsLast: false));
                decision = await ExpectMsgAsync<Decision>();
            }
            return (x, decision);
        }

        Assert.True((await PlayAsync(100, RunPhase.Probe)).Last.ProbeIsComplete);
        Assert.Equal(13, round);
        regulator.Tell(new DesignNow());
        Assert.True((await ExpectMsgAsync<DesignResult>()).Design.Certified);
        (double action, Decision last) = await PlayAsync(200, RunPhase.Steer);
        Assert.Equal(3, action, 1e-6);
        Assert.Equal(-4, last.Interventions[0], 1e-6);
    }

    [Fact]
    public async Task A_silent_node_is_named_when_the_round_is_overdue()
    {
        var inbox = new RegulatorInbox(1, new());
        var nodes =
            new NodeLinks([TestActor, TestActor], inbox, [[0], [1]], TimeSpan.FromMilliseconds(500), CancellationToken.None);
        inbox.Tell(new ActionBatch(1, Node: 0, 0, 0, [1], 0), TestActor);
        inbox.Tell(new ActionBatch(Attempt: 0, Node: 1, 0, 0, [1], 0), TestActor);

        Assert.Equal([1], (await Assert.ThrowsAsync<RoundOverdueException>(() => nodes.GatherActionsAsync(0))).Nodes);
    }

    [Theory]
    [InlineData(HostingKind.Actors, typeof(IndexOutOfRangeException))]
    [InlineData(HostingKind.Packed, typeof(ArgumentException))]
    public async Task An_agent_that_cannot_be_created_fails_the_attempt(HostingKind hosting, Type cause)
    {
        using var scope = new AttemptScope(Sys);
        NodeSetup faulty = FirstOfTwo with { Agents = FirstOfTwo.Agents with { Q = [] }, Hosting = hosting };
        IActorRef node = await NodeSide.SpawnAsync(scope, faulty, null);

        await Record.ExceptionAsync(() => NodeSide.JoinAsync(scope, node, new(0, TestActor, [node, TestActor]), null));

        Assert.IsType(cause, await scope.Failure.WaitAsync(TimeSpan.FromMinutes(1)));
    }

    [Fact]
    public async Task Akka_has_no_logger_that_prints_on_standard_output()
    {
        ActorSystem system = ActorSystems.Local();
        await system.Terminate();

        Assert.IsType<LastResortLogger>(system.Settings.StdoutLogger);
    }
}
