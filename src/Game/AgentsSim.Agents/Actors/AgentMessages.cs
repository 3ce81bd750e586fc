using System.Collections.Immutable;

namespace AgentsSim.Agents.Actors;

/// <summary>An action or an intervention.</summary>
/// <param name="Value">x or u.</param>
/// <param name="Step">
/// The step of the episode that it belongs to. In free mode, the newest step of the regulator's that its maker had seen.
/// </param>
/// <param name="At">In free mode, the UTC tick at which it was made.</param>
internal sealed record Stamped(double Value, int Step, long At = 0);

/// <summary>What an agent responds to: its neighbors' actions, in the order of its links, and its intervention.</summary>
internal sealed record Inputs(ImmutableArray<Stamped> Neighbors, Stamped Intervention)
{
    public double[] NeighborValues()
    {
        double[] values = new double[Neighbors.Length];
        for (int link = 0; link < values.Length; link++)
            values[link] = Neighbors[link].Value;
        return values;
    }
}

/// <summary>
/// Tells an agent where play stands, at the start of an episode or on resuming one. It answers with <see cref="AgentReady"/>.
/// </summary>
/// <param name="Episode">Tells this episode's actions from those of the last, which may still be on their way.</param>
/// <param name="Step">The step that is played next.</param>
/// <param name="Action">The agent's own action at that step.</param>
/// <param name="Neighbors">Its neighbors' actions at that step.</param>
/// <param name="Listeners">The agents of the same node that listen to this one.</param>
internal sealed record BeginEpisode(
    int Episode, int Step, double Action, ImmutableArray<Stamped> Neighbors, ImmutableArray<IActorRef> Listeners)
{
    /// <summary>What was sent in the steps before, oldest first, as far back as a delay reaches.</summary>
    public ImmutableArray<Inputs> Earlier { get; init; } = [];

    /// <summary>The last action that got through on each link, if messages have been lost so far.</summary>
    public ImmutableArray<Stamped>? LastHeard { get; init; }

    /// <summary>In free mode, when the agent takes its turns. Without a clock it plays in rounds.</summary>
    public ClockSettings? Clock { get; init; }
}

/// <summary>The agent has been created, or has begun an episode.</summary>
internal sealed record AgentReady;

/// <summary>An agent's action, for those who listen to it. <c>Agent</c> is its index in the game.</summary>
internal sealed record NeighborActed(int Episode, int Agent, Stamped Action);

/// <summary>The regulator's intervention for one agent, and the moment at which it was made.</summary>
internal sealed record Intervened(Stamped Intervention, Moment Moment);

/// <summary>An agent's report to its parent, which passes the action on to the regulator and to other nodes.</summary>
/// <param name="Resident">The agent's index on its node.</param>
/// <param name="Action">What it plays now.</param>
/// <param name="Heard">What delay and loss let through to it.</param>
/// <param name="InformedAsOf">The step of the oldest of those inputs, or null if the agent did not revise.</param>
internal sealed record TurnTaken(int Resident, Stamped Action, Inputs Heard, int? InformedAsOf);

/// <summary>
/// In free mode, lets an agent take a turn at its next tick. Its parent sends one for each turn that it has dealt with, so a
/// busy node skips ticks and no mailbox grows without bound.
/// </summary>
internal sealed record AwaitTick;

/// <summary>From an agent's own clock.</summary>
internal sealed record Tick;
