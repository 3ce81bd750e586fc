using AgentsSim.Core.Numerics.Kernels;
using AgentsSim.Games;

namespace AgentsSim.Agents.Packed;

/// <summary>
/// Plays the rounds of consecutive agents of a node, a stretch at a time. Their last actions are those on the newest board. Sums
/// and responses are each done with vector instructions where all agents are treated alike, and agent by agent where not.
/// </summary>
internal sealed class Block
{
    /// <summary>The sums of so many agents stay in the processor's first cache until they are used.</summary>
    public const int Stretch = 512;

    private readonly NodeSetup node;
    private readonly int first;
    private readonly BlockAgents agents;
    private readonly MessageRouter router;
    private readonly RevisionRule revision;
    private readonly AgentStep step;

    // One for each stretch. A block that is too small for vectors has none.
    private readonly LinkSums[]? sums;

    // For each agent of a stretch, the step of the oldest action that it has heard.
    private readonly int[] heardAt;

    // For each agent, if the game drifts.
    private readonly DriftState[]? drifts;
    private double[] neighbors = [];

    // One for each agent, if they learn.
    private ILearner?[]? learners;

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
        heardAt = new int[Math.Min(count, Stretch)];
        drifts = node.Timing.Drift is null ? null : new DriftState[count];
    }

    /// <summary>Returns the least of its agents' <see cref="Signals.InformedAsOf"/>.</summary>
    public int Play(Signals signals, double[] nextBoard)
    {
        if (signals.Moment.Step == 0 && node.Response is ILearningResponse)
            learners = [.. Enumerable.Range(0, agents.Count).Select(_ => step.NewLearner())];
        UndergoEventsUpTo(signals.Moment.SteerRound);
        double[]? board = sums is null ? null : router.BoardForAll(signals);
        bool allAlike = board is not null && node.Response == Responses.Best && !revision.Applies(signals.Moment)
            && !router.DelaysInterventions(signals);
        if (board is not null && !allAlike)
            Array.Fill(heardAt, router.StepOfBoardForAll(signals));

        int least = int.MaxValue;
        for (int from = 0; from < agents.Count; from += Stretch)
        {
            // These hold the agents' aggregates first, and then their actions.
            Span<double> values = nextBoard.AsSpan(first + from, Math.Min(Stretch, agents.Count - from));
            if (board is null)
                SumOneByOne(from, signals, values);
            else
                sums![from / Stretch].Sum(board, values);
            least = Math.Min(least, allAlike ? RespondAtOnce(from, signals, values) : RespondOneByOne(from, signals, values));
        }
        return least;
    }

    private void UndergoEventsUpTo(int round)
    {
        if (agents.UndergoEventsUpTo(round) is not [_, ..] reweighted || sums is null)
            return;
        foreach (int stretch in reweighted.Select(place => place / Stretch).Distinct())
            sums[stretch].CopyLinks();
    }

    private void SumOneByOne(int from, Signals signals, Span<double> aggregates)
    {
        for (int i = 0; i < aggregates.Length; i++)
        {
            ReadOnlySpan<double> weights = agents.WeightsOf(from + i);
            if (neighbors.Length < weights.Length)
                neighbors = new double[weights.Length];
            heardAt[i] = router.Hear(first + from + i, signals, neighbors.AsSpan(0, weights.Length));
            aggregates[i] = AgentStep.Aggregate(weights, neighbors);
        }
    }

    private int RespondAtOnce(int from, Signals signals, Span<double> values)
    {
        ReadOnlySpan<double> interventions = signals.Interventions.Newest.AsSpan(first + from);
        BestResponses.Respond(agents.Q[from..], agents.W[from..], agents.D[from..], interventions, values);
        if (node.Agents.Bounds is { } bounds)
            BestResponses.Clamp(bounds.Min.AsSpan(first + from), bounds.Max.AsSpan(first + from), values);
        int informedAsOf = router.StepOfBoardForAll(signals);
        signals.InformedAsOf.AsSpan(first + from, values.Length).Fill(informedAsOf);
        return informedAsOf;
    }

    private int RespondOneByOne(int from, Signals signals, Span<double> values)
    {
        Moment moment = signals.Moment;
        double[] lastBoard = signals.Actions.Newest;
        int least = int.MaxValue;
        for (int i = 0, resident = first + from; i < values.Length; i++, resident++)
        {
            double action = lastBoard[resident];
            if (step.Revises(node.Agents.Ids[resident], moment))
            {
                Received received = router.WithIntervention(resident, signals, heardAt[i]);
                ILearner? learner = learners?[from + i];
                AgentTraits traits = agents.TraitsOf(from + i);
                if (drifts is not null)
                    traits = step.WithDrift(traits, ref drifts[from + i], moment);
                action = step.Next(traits, moment, values[i], received.Intervention, action, learner);
                signals.InformedAsOf[resident] = received.OldestStep;
            }
            values[i] = action;
            least = Math.Min(least, signals.InformedAsOf[resident]);
        }
        return least;
    }
}
