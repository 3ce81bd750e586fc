using AgentsSim.Regulator.Markets;
using Akka.Actor;

namespace AgentsSim.Regulator.Rounds;

/// <summary>Some nodes did not answer within the round's deadline. Nodes are counted from 0.</summary>
public sealed class RoundOverdueException(IReadOnlyList<int> nodes)
    : Exception($"no answer from node {string.Join(", ", nodes.Select(node => node + 1))} within the round's deadline")
{
    public IReadOnlyList<int> Nodes => nodes;
}

/// <summary>Sends orders to every node, and waits for all of their answers.</summary>
internal sealed class NodeLinks(
    IReadOnlyList<ICanTell> nodes, RegulatorInbox inbox, int[][] agentsOfNode, TimeSpan deadline, CancellationToken failed)
{
    private readonly int agents = agentsOfNode.Sum(residents => residents.Length);

    public long Attempt => inbox.Attempt;

    public int[][] AgentsOfNode => agentsOfNode;

    /// <summary>See <see cref="Rounds.Attempt.SharesMemory"/>.</summary>
    public bool SharesMemory { get; init; }

    public static NodeLinks Of(Attempt attempt, RegulatorSetup setup, RunOptions options) =>
        new(attempt.Nodes, attempt.Inbox, setup.AgentsOfNode, options.RoundDeadline, attempt.Scope.Failed)
        {
            SharesMemory = attempt.SharesMemory,
        };

    public void Tell(int node, IToNode order) => nodes[node].Tell(order, ActorRefs.NoSender);

    public void TellAll(IToNode order)
    {
        foreach (ICanTell node in nodes)
            node.Tell(order, ActorRefs.NoSender);
    }

    public void Intervene(RunCommand.Play play)
    {
        for (int node = 0; node < nodes.Count; node++)
        {
            foreach ((int offset, double[] batch) in Batches.Pick(play.Interventions, agentsOfNode[node], SharesMemory))
            {
                var order = new InterventionBatch(Attempt, play.Round - 1, offset, batch, play.SteerRound);
                nodes[node].Tell(order, ActorRefs.NoSender);
            }
        }
    }

    /// <summary>The paper's pace: a round ends when every agent has answered.</summary>
    public Task<GatheredActions> PlayAsync(RunCommand.Play play)
    {
        Intervene(play);
        return GatherActionsAsync(play.Round);
    }

    /// <summary>The barrier: x(round), once every node has sent all of its part.</summary>
    public async Task<GatheredActions> GatherActionsAsync(long round)
    {
        double[]? actions = null;
        int informedAsOf = int.MaxValue;
        EventMarks events = EventMarks.None;
        await GatherAsync<ActionBatch>(Array.ConvertAll(agentsOfNode, residents => residents.Length), batch =>
        {
            if (batch.Round != round)
                return 0;
            informedAsOf = Math.Min(informedAsOf, batch.InformedAsOf);
            events = events.With(new(batch.LastEvent, batch.EventsAhead));
            actions ??= batch.Actions.Length == agents ? batch.Actions : GC.AllocateUninitializedArray<double>(agents);
            if (actions != batch.Actions)
                Batches.Place(batch.Actions, batch.Offset, agentsOfNode[batch.Node], actions);
            return batch.Actions.Length;
        });
        return new(actions!, informedAsOf) { Events = events };
    }

    /// <summary>Gives every node an order, and returns the one answer of each.</summary>
    public async Task<List<T>> AskAllAsync<T>(IToNode order) where T : IToRegulator
    {
        List<T> answers = [];
        TellAll(order);
        await GatherAsync<T>([.. nodes.Select(_ => 1)], answer =>
        {
            answers.Add(answer);
            return 1;
        });
        return answers;
    }

    /// <summary>The revisions of a free episode that have come since the last call, oldest first.</summary>
    public IEnumerable<ActionUpdates> TakeUpdates(long episode)
    {
        while (inbox.Messages.TryRead(out IToRegulator? message))
        {
            if (message is ActionUpdates updates && updates.Episode == episode)
                yield return updates;
        }
    }

    /// <summary>Reads until each node has sent what it owes. <paramref name="take"/> says how much a message was worth.</summary>
    private Task GatherAsync<T>(int[] owed, Func<T, int> take) where T : IToRegulator
    {
        failed.ThrowIfCancellationRequested();

        // A node that plays on this thread has answered already, and needs no timer.
        while (Array.Exists(owed, count => count > 0))
        {
            if (!inbox.Messages.TryRead(out IToRegulator? waiting))
                return AwaitAsync(owed, take);
            if (waiting is T message)
                owed[message.Node] -= take(message);
        }
        return Task.CompletedTask;
    }

    private async Task AwaitAsync<T>(int[] owed, Func<T, int> take) where T : IToRegulator
    {
        using var overdue = CancellationTokenSource.CreateLinkedTokenSource(failed);
        overdue.CancelAfter(deadline);
        try
        {
            while (Array.Exists(owed, count => count > 0))
            {
                if (await inbox.Messages.ReadAsync(overdue.Token) is T message)
                    owed[message.Node] -= take(message);
            }
        }
        catch (OperationCanceledException) when (!failed.IsCancellationRequested)
        {
            throw new RoundOverdueException([.. Enumerable.Range(0, owed.Length).Where(node => owed[node] > 0)]);
        }
    }
}
