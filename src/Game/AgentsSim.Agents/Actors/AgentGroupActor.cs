using System.Collections.Immutable;
using AgentsSim.Agents.Dispatch;

namespace AgentsSim.Agents.Actors;

/// <summary>
/// The parent and supervisor of a node's <see cref="AgentActor"/>s. They tell each other their actions directly. It carries only
/// what comes from other processes or goes to them in batches: interventions, and the actions that cross.
/// </summary>
internal sealed class AgentGroupActor(NodeSetup node, BoardLayout layout) : UntypedActor, IWithStash
{
    // Episodes of free mode are this many bits apart in the rounds that their draws are keyed by.
    private const int TurnBits = 24;

    private AddressBook book = null!;
    private int episode;

    // The agents that have yet to answer, in the states that wait for all of them.
    private int awaited = node.Count;

    public IStash Stash { get; set; } = null!;

    public static Props PropsOf(NodeSetup node, BoardLayout layout) =>
        Props.Create<AgentGroupActor>(node, layout).WithDispatcher(AgentDispatch.ForActorsOf(node));

    /// <summary>An agent that was restarted would have lost its place in the round, so the attempt is replayed instead.</summary>
    protected override SupervisorStrategy SupervisorStrategy() => FailFast.Escalate;

    protected override void PreStart()
    {
        var revision = new RevisionRule(node.Timing, node.AgentsInGame, node.TimingKey);
        var timing = new LinkTiming(node.Timing, node.TimingKey);
        string dispatcher = AgentDispatch.ForActorsOf(node);
        ImmutableArray<IActorRef>.Builder agents = ImmutableArray.CreateBuilder<IActorRef>(node.Count);
        for (int resident = 0; resident < node.Count; resident++)
        {
            AgentSetup setup = node.SetupOf(resident);
            Props props = AgentActor.PropsOf(setup, node.Links.Sources[node.LinksOf(resident)], revision, timing);
            IActorRef agent = Context.ActorOf(props.WithDispatcher(dispatcher), $"agent-{setup.Id + 1}");

            // No state handles Terminated, so an agent that stops fails the group, and no round waits for it for ever.
            agents.Add(Context.Watch(agent));
        }
        book = new(node, layout, agents.MoveToImmutable());
    }

    // The first state: the agents are being created.
    protected override void OnReceive(object message)
    {
        if (message is not AgentReady)
        {
            Unhandled(message);
        }
        else if (WasLastToAnswer())
        {
            Become(Idle);
            Context.Parent.Tell(new AgentsDone(Signals.Never));
        }
    }

    private void Idle(object message)
    {
        switch (message)
        {
            // New agents are told where play stands even in the middle of an episode, since that one is being resumed.
            case PlayRound play when play.Signals.Moment.Step == 0 || episode == 0:
                BeginEpisode(play.Signals, isFree: false);
                Become(OpeningRounds(play));
                break;
            case PlayRound play:
                PassOnImports(play.Signals);
                Intervene(play);
                break;
            case StartFreePlay start:
                BeginEpisode(start.Signals, isFree: true);
                Become(OpeningFreePlay(start));
                break;
            default:
                DropIfLate(message);
                break;
        }
    }

    private UntypedReceive OpeningRounds(PlayRound first) => message =>
    {
        if (message is not AgentReady)
            DropIfLate(message);
        else if (WasLastToAnswer())
            Intervene(first);
    };

    private UntypedReceive PlayingRound(PlayRound play) => message =>
    {
        if (message is not TurnTaken turn)
        {
            Unhandled(message);
            return;
        }
        Record(turn, play);
        if (!WasLastToAnswer())
            return;
        Become(Idle);
        Context.Parent.Tell(new AgentsDone(play.Signals.InformedAsOf.Min()));
    };

    private UntypedReceive OpeningFreePlay(StartFreePlay start) => message =>
    {
        // Without rounds the node does not wait for its agents, so its messages wait here.
        if (message is IToNode or PlayRound or StartFreePlay)
        {
            Stash.Stash();
        }
        else if (message is not AgentReady)
        {
            DropIfLate(message);
        }
        else if (WasLastToAnswer())
        {
            foreach (IActorRef agent in book.Agents)
                agent.Tell(new AwaitTick());
            Become(PlayingFreely(new(node, layout, book, episode, start)));
            Stash.UnstashAll();
        }
    };

    private UntypedReceive PlayingFreely(FreeRelay relay) => message =>
    {
        bool wasEmpty = relay.IsEmpty;
        switch (message)
        {
            case TurnTaken turn:
                relay.Hold(turn);
                Sender.Tell(new AwaitTick());
                break;
            case InterventionBatch batch:
                relay.Hold(batch);
                break;
            case NeighborUpdates updates:
                relay.Hold(updates);
                break;
            case PassOn:
                relay.PassAllOn();
                break;
            case StopFreePlay:
                relay.ReportStaleness();
                Become(Idle);
                break;
            default:
                Unhandled(message);
                break;
        }

        // This goes to the back of the mailbox, so all that is waiting there joins the same batch.
        if (wasEmpty && !relay.IsEmpty)
            Self.Tell(new PassOn());
    };

    // When free play stops, each agent may still take one turn. It gets no further tick.
    private void DropIfLate(object message)
    {
        if (message is not (TurnTaken or PassOn))
            Unhandled(message);
    }

    private bool WasLastToAnswer()
    {
        awaited--;
        return awaited == 0;
    }

    private void BeginEpisode(Signals signals, bool isFree)
    {
        episode++;
        awaited = node.Count;
        var opening = new EpisodeOpening(node, layout, signals);
        for (int resident = 0; resident < node.Count; resident++)
        {
            BeginEpisode begin = opening.For(resident, episode, book.ListenersOf(resident));
            book.Agents[resident].Tell(isFree ? begin with { Clock = ClockOf(resident, signals.Moment.Round) } : begin);
        }
    }

    private ClockSettings ClockOf(int resident, long firstRound)
    {
        int agent = node.Agents.Ids[resident];
        TimeSpan period = TimeSpan.FromSeconds(node.Timing.Clocks.AgentPeriod[agent]);
        return new(period, Phase: node.TimingKey.Derive("phase").Unit(agent), firstRound << TurnBits);
    }

    // On a board, the actions from other nodes follow the node's own.
    private void PassOnImports(Signals signals)
    {
        for (int slot = node.Count; slot < layout.Size; slot++)
            book.TellListeners(slot, episode, new(signals.Actions.Newest[slot], (int)signals.Moment.Step));
    }

    private void Intervene(PlayRound play)
    {
        Moment moment = play.Signals.Moment;
        double[] interventions = play.Signals.Interventions.Newest;
        for (int resident = 0; resident < node.Count; resident++)
            book.Agents[resident].Tell(new Intervened(new(interventions[resident], (int)moment.Step), moment));
        awaited = node.Count;
        Become(PlayingRound(play));
    }

    // The signals are kept as a block would keep them, so that either hosting can resume from the node's checkpoint.
    private void Record(TurnTaken turn, PlayRound play)
    {
        Signals signals = play.Signals;
        play.NextBoard[turn.Resident] = turn.Action.Value;
        if (turn.InformedAsOf is { } step)
            signals.InformedAsOf[turn.Resident] = step;
        if (signals.LastHeard is [])
            return;
        int link = node.Links.RowStarts[turn.Resident];
        foreach (Stamped heard in turn.Heard.Neighbors)
        {
            signals.LastHeard[link] = heard.Value;
            signals.HeardAt[link] = heard.Step;
            link++;
        }
    }

    private sealed record PassOn;
}
