using System.Collections.Immutable;
using AgentsSim.Games;

namespace AgentsSim.Agents.Actors;

/// <summary>
/// One agent of the network game. It chooses an action x to maximize its payoff
/// <code>−½ q x² + x (w s + d) + x u</code>
/// where s is the weighted sum of its neighbors' actions, and u is the regulator's intervention: a subsidy, or if negative a
/// tax, on each unit of x. The agent does not look ahead. It takes the last s and u that it has heard as given, and plays
/// the best response to them,
/// <code>x = (w s + d + u) / q</code>
/// It then tells the agents that listen to it, who respond in their turn. Left alone, stable play settles at the Nash
/// equilibrium. The regulator wants it elsewhere, and must find the right u from the actions alone: q, w, d and the weights
/// are private to this actor, and are in none of its messages.
/// </summary>
/// <remarks>
/// In rounds, the agent takes a turn once it has heard from the regulator and from every neighbor. In free mode it takes one
/// whenever its own clock ticks, on whatever it has heard by then.
/// </remarks>
internal sealed class AgentActor : UntypedActor
{
    private readonly AgentSetup setup;
    private readonly int[] neighbors;
    private readonly AgentStep rule;
    private readonly LinkTiming timing;

    // What the agent alone knows: its payoff's q, w and d, its bounds, and the weight that it gives each neighbor.
    private AgentTraits traits;
    private double[] weights;
    private EventCursor events;
    private DriftState drift;

    // Where it stands in the current episode.
    private double action;
    private ILearner? learner;
    private ImmutableArray<IActorRef> listeners = [];
    private Inbox inbox = null!;
    private Reception reception = null!;
    private AgentClock? clock;

    public AgentActor(AgentSetup setup, int[] neighbors, RevisionRule revision, LinkTiming timing)
    {
        this.setup = setup;
        this.neighbors = neighbors;
        this.timing = timing;
        rule = new(setup.Response, revision);
        Payoff payoff = setup.Mask is { } mask ? Masking.Apply(setup.Payoff, mask) : setup.Payoff;
        traits = new(setup.Id, payoff, setup.Parameters, setup.Min, setup.Max);
        weights = setup.Weights;
    }

    /// <summary><paramref name="neighbors"/> are those that it listens to, by their ascending index in the game.</summary>
    public static Props PropsOf(AgentSetup setup, int[] neighbors, RevisionRule revision, LinkTiming timing) =>
        Props.Create<AgentActor>(setup, neighbors, revision, timing);

    protected override void PreStart() => Context.Parent.Tell(new AgentReady());

    protected override void PostStop() => clock?.Dispose();

    protected override void OnReceive(object message)
    {
        if (message is BeginEpisode begin)
            Begin(begin);
        else
            Unhandled(message);
    }

    private void InRounds(object message)
    {
        switch (message)
        {
            case NeighborActed neighbor:
                inbox.AddToItsRound(neighbor);
                PlayIfRoundIsWhole();
                break;
            case Intervened offer:
                inbox.Offer = offer;
                PlayIfRoundIsWhole();
                break;
            default:
                OnReceive(message);
                break;
        }
    }

    private void OnItsOwnClock(object message)
    {
        switch (message)
        {
            case NeighborActed neighbor:
                inbox.Replace(neighbor);
                break;
            case Intervened offer:
                inbox.Offer = offer;
                break;
            case AwaitTick:
                clock!.AwaitTick();
                break;
            case Tick:
                Moment moment = clock!.NextTurn(inbox.Offer.Moment.SteerRound);
                TakeTurn(moment, inbox.Offer.Intervention.Step, StalenessMeter.Now);
                break;
            default:
                OnReceive(message);
                break;
        }
    }

    private void Begin(BeginEpisode begin)
    {
        action = begin.Action;
        learner = rule.NewLearner();
        listeners = begin.Listeners;
        inbox = new(neighbors, begin);
        reception = new(setup.Id, neighbors, timing, begin);
        clock?.Dispose();
        clock = begin.Clock is null ? null : new(begin.Clock, Self);
        Become(clock is null ? InRounds : OnItsOwnClock);
        Context.Parent.Tell(new AgentReady());
    }

    private void PlayIfRoundIsWhole()
    {
        if (!inbox.HasWholeRound)
            return;
        TakeTurn(inbox.Offer.Moment, inbox.Offer.Intervention.Step + 1, now: 0);
        inbox.OpenNextRound();
    }

    private void TakeTurn(Moment moment, int step, long now)
    {
        UndergoEventsUpTo(moment.SteerRound);
        Inputs heard = reception.LetThrough(inbox.Newest, moment);

        // In the paper every agent revises in every round. Under another timing it may repeat its last action.
        int? informedAsOf = null;
        if (rule.Revises(setup.Id, moment))
        {
            action = Respond(heard, moment);
            informedAsOf = reception.OldestStep(heard, moment);
        }

        var acted = new NeighborActed(inbox.Episode, setup.Id, new(action, step, now));
        foreach (IActorRef listener in listeners)
            listener.Tell(acted);
        Context.Parent.Tell(new TurnTaken(setup.Resident, acted.Action, heard, informedAsOf));
    }

    // The best response, unless the scenario gives a formula of its own. The rule then applies any inertia, noise and bounds.
    private double Respond(Inputs heard, Moment moment)
    {
        double s = AgentStep.Aggregate(weights, heard.NeighborValues());
        double u = heard.Intervention.Value;
        return rule.Next(rule.WithDrift(traits, ref drift, moment), moment, s, u, last: action, learner);
    }

    // The scenario's events change a parameter or the weight of a link, and the regulator is not told.
    private void UndergoEventsUpTo(int steerRound)
    {
        while (events.Next(setup.Events, setup.CommonEvents, steerRound) is { } change)
        {
            if (change.Parameter is not null)
            {
                traits = AgentStep.After(traits, change, setup.Mask);
                continue;
            }

            // The setup's array must stay as it is, so the first change makes a copy.
            if (weights == setup.Weights)
                weights = [.. weights];
            weights[change.Link] = change.Value;
        }
    }
}
