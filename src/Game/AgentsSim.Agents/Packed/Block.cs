using AgentsSim.Core.Numerics.Kernels;
using AgentsSim.Games;

namespace AgentsSim.Agents.Packed;

/// <summary>
/// Plays the rounds of consecutive agents of a node. Their last actions are those on the newest board. It goes through them in
/// stretches, and for each it first gathers the inputs and then works out the actions. Each of the two is done with vector
/// instructions where all agents are treated alike, and agent by agent where they are not.
/// </summary>
internal sealed class Block
{
    /// <summary>The inputs of so many agents stay in the processor's first cache until they are used.</summary>
    public const int Stretch = 512;

    private readonly NodeSetup node;
    private readonly int first;
    private readonly BlockAgents agents;
    private readonly MessageRouter router;
    private readonly RevisionRule revision;
    private readonly AgentStep step;

    // One for each stretch. A block that is too small for vectors has none.
    private readonly LinkSums[]? sums;

    // The inputs of one stretch of agents: their interventions, and the step of each one's oldest input.
    private readonly double[] interventions;
    private readonly int[] oldestSteps;
    private double[] neighbors = [];

    public Block(NodeSetup node, BoardLayout layout, int first, int count)
    {
        this.node = node;
        this.first = first;
        agents = new(node, first, count);
        router = new(node, layout);
        revision = new(node.Timing, node.AgentsInGame, node.TimingKey);
        step = new(node.Response, revision);
        if (count >= Entrywise.FewestEntries)
        {
            sums = new LinkSums[((count - 1) / Stretch) + 1];
            for (int from = 0; from < count; from += Stretch)
                sums[from / Stretch] = new(agents, layout.LinkSources, from, Math.Min(Stretch, count - from));
        }
        interventions = new double[Math.Min(count, Stretch)];
        oldestSteps = new int[interventions.Length];
    }

    /// <summary>Returns the least of its agents' <see cref="Signals.InformedAsOf"/>.</summary>
    public int Play(Signals signals, double[] nextBoard)
    {
        if (agents.UndergoEventsUpTo(signals.Moment.SteerRound) is [_, ..] reweighted && sums is not null)
        {
            foreach (int stretch in reweighted.Select(place => place / Stretch).Distinct())
                sums[stretch].CopyLinks();
        }
        bool respondsAlike = sums is not null && node.Response == Responses.Best && !revision.Applies(signals.Moment);
        int least = int.MaxValue;
        for (int from = 0; from < agents.Count; from += Stretch)
        {
            // These hold the agents' aggregates first, and then their actions.
            Span<double> values = nextBoard.AsSpan(first + from, Math.Min(Stretch, agents.Count - from));
            if (sums is not null && router.BoardForAll(signals) is { } board)
            {
                sums[from / Stretch].Sum(board, values);
                router.ReceiveAlike(first + from, signals, interventions.AsSpan(0, values.Length), oldestSteps);
            }
            else
            {
                ReceiveOneByOne(from, signals, values);
            }

            if (respondsAlike)
                RespondAtOnce(from, signals, values);
            else
                RespondOneByOne(from, signals, values);
            least = Least(signals.InformedAsOf.AsSpan(first + from, values.Length), least);
        }
        return least;
    }

    // The steps are mostly all the same, and the search passes over those with vector instructions.
    private static int Least(ReadOnlySpan<int> steps, int least)
    {
        while (steps.IndexOfAnyExceptInRange(least, int.MaxValue) is >= 0 and int lower)
        {
            least = steps[lower];
            steps = steps[lower..];
        }
        return least;
    }

    private void ReceiveOneByOne(int from, Signals signals, Span<double> aggregates)
    {
        for (int i = 0; i < aggregates.Length; i++)
        {
            ReadOnlySpan<double> weights = agents.WeightsOf(from + i);
            if (neighbors.Length < weights.Length)
                neighbors = new double[weights.Length];
            Received received = router.Receive(first + from + i, signals, neighbors.AsSpan(0, weights.Length));
            aggregates[i] = AgentStep.Aggregate(weights, neighbors);
            interventions[i] = received.Intervention;
            oldestSteps[i] = received.OldestStep;
        }
    }

    private void RespondAtOnce(int from, Signals signals, Span<double> values)
    {
        BestResponses.Respond(agents.Q[from..], agents.W[from..], agents.D[from..], interventions, values);
        if (node.Agents.Bounds is { } bounds)
            BestResponses.Clamp(bounds.Min.AsSpan(first + from), bounds.Max.AsSpan(first + from), values);
        oldestSteps.AsSpan(0, values.Length).CopyTo(signals.InformedAsOf.AsSpan(first + from));
    }

    private void RespondOneByOne(int from, Signals signals, Span<double> values)
    {
        Moment moment = signals.Moment;
        ReadOnlySpan<double> last = signals.Actions.Newest.AsSpan(first + from);
        for (int i = 0; i < values.Length; i++)
        {
            if (!step.Revises(node.Agents.Ids[first + from + i], moment))
            {
                values[i] = last[i];
                continue;
            }
            values[i] = step.Next(agents.TraitsOf(from + i), moment, values[i], interventions[i], last[i]);
            signals.InformedAsOf[first + from + i] = oldestSteps[i];
        }
    }
}
