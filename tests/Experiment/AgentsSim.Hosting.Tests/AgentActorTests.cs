using AgentsSim.Agents;
using AgentsSim.Agents.Actors;
using AgentsSim.Protocol.Settings;
using Akka.Actor;
using Akka.TestKit;
using Akka.TestKit.Xunit2;

namespace AgentsSim.Hosting.Tests;

/// <summary>Agent 0 listens to agents 1 and 2, and its best response is (10 + u − (x₁/4 + x₂/2) / 2) / 2.</summary>
public class AgentActorTests() : TestKit("akka.test.single-expect-default = 60s")
{
    private const int Episode = 1;

    private static readonly AgentSetup Setup = new(
        Id: 0, Resident: 0, Games.Responses.Best, new(Q: 2, W: -0.5, D: 10), Mask: null, Weights: [0.25, 0.5], Start: 1,
            Events: []);

    private TestProbe Listener => field ??= CreateTestProbe();

    private BeginEpisode Opening => new(Episode, Step: 0, Action: 1, [new(4, Step: 0), new(6, Step: 0)], [Listener.Ref]);

    [Fact]
    public async Task An_agent_answers_its_intervention_with_its_best_response_and_tells_its_listeners()
    {
        IActorRef agent = await AgentAsync(new(), Opening);

        agent.Tell(Offer(1, step: 0));

        Assert.Equal(new(Episode, Agent: 0, new(4.5, Step: 1)), await Listener.ExpectMsgAsync<NeighborActed>());
        Assert.Equal(4.5, await NextActionAsync());
    }

    [Fact]
    public async Task An_agent_waits_for_every_neighbor_and_keeps_an_early_action_for_its_own_round()
    {
        IActorRef agent = await AgentAsync(new(), Opening);

        agent.Tell(Acted(agent: 2, 8, step: 1));
        agent.Tell(Offer(1, step: 0));
        agent.Tell(Offer(2, step: 1));
        agent.Tell(Acted(agent: 2, 100, step: 2));
        agent.Tell(Acted(agent: 1, 100, step: 1) with { Episode = Episode - 1 });
        agent.Tell(Acted(agent: 1, 8, step: 1));
        agent.Tell(Acted(agent: 1, 0, step: 2));
        agent.Tell(Offer(0, step: 2));

        Assert.Equal((10 + 1 - 2) / 2.0, await NextActionAsync());
        Assert.Equal((10 + 2 - 3) / 2.0, await NextActionAsync());
        Assert.Equal((10 + 0 - 25) / 2.0, await NextActionAsync());
    }

    [Fact]
    public async Task An_agent_keeps_its_last_action_until_a_new_episode_begins()
    {
        IActorRef agent = await AgentAsync(new() { Inertia = PerAgent.All(0.5) }, Opening with { Step = 7, Action = 9 });

        agent.Tell(Offer(2, step: 7));
        Assert.Equal((9 + 5) / 2.0, await NextActionAsync());

        agent.Tell(Opening with { Episode = Episode + 1 });
        await ExpectMsgAsync<AgentReady>();
        agent.Tell(Offer(2, step: 0));
        Assert.Equal((1 + 5) / 2.0, await NextActionAsync());
    }

    [Fact]
    public async Task Under_a_delay_an_agent_responds_to_the_actions_of_an_earlier_round()
    {
        IActorRef agent = await AgentAsync(new() { NeighborDelay = Delay.Fixed(1) }, Opening);
        agent.Tell(Offer(1, step: 0));
        await NextActionAsync();

        agent.Tell(Acted(agent: 1, 100, step: 1));
        agent.Tell(Acted(agent: 2, 100, step: 1));
        agent.Tell(Offer(2, step: 1));

        TurnTaken turn = await ExpectMsgAsync<TurnTaken>();
        Assert.Equal((10 + 2 - 2) / 2.0, turn.Action.Value);
        Assert.Equal(0, turn.InformedAsOf);
    }

    [Fact]
    public async Task In_free_mode_the_same_agent_plays_by_its_clock_on_the_newest_that_it_has_heard()
    {
        var clock = new ClockSettings(TimeSpan.FromMilliseconds(1), Phase: 0, FirstRound: 0);
        IActorRef agent = await AgentAsync(new(), Opening with { Clock = clock });

        agent.Tell(Acted(agent: 2, 100, step: 1));
        agent.Tell(Acted(agent: 2, 8, step: 4));
        agent.Tell(Acted(agent: 1, 0, step: 3));
        agent.Tell(Offer(2, step: 5));
        agent.Tell(new AwaitTick());

        Assert.True(await Listener.ExpectMsgAsync<NeighborActed>() is { Agent: 0, Action: { Value: 5, Step: 5 } });
        Assert.Equal(3, (await ExpectMsgAsync<TurnTaken>()).InformedAsOf);
    }

    [Fact]
    public async Task An_agents_report_holds_none_of_its_parameters()
    {
        IActorRef agent = await AgentAsync(new(), Opening);

        agent.Tell(Offer(1, step: 0));

        IEnumerable<double> told = ObjectGraph.ReachableFrom(await ExpectMsgAsync<TurnTaken>()).OfType<double>();
        Assert.Equal([1, 4, 4.5, 6], told.Order());
    }

    private static Intervened Offer(double intervention, int step) => new(new(intervention, step), new(step, step, Timed: true));

    private static NeighborActed Acted(int agent, double action, int step) => new(Episode, agent, new(action, step));

    private async Task<double> NextActionAsync() => (await ExpectMsgAsync<TurnTaken>()).Action.Value;

    private async Task<IActorRef> AgentAsync(Timing timing, BeginEpisode begin)
    {
        Props props = AgentActor.PropsOf(Setup, neighbors: [1, 2], new(timing, 3, new(1)), new(timing, new(1)));
        IActorRef agent = await ChildActorOfAsync(props, "agent-1");
        agent.Tell(begin);
        await ExpectMsgAsync<AgentReady>();
        await ExpectMsgAsync<AgentReady>();
        return agent;
    }
}
