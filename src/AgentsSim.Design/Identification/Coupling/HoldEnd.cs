namespace AgentsSim.Design.Identification;

/// <summary>
/// The last rounds of a hold, in which every agent almost surely revised on what the hold had brought about. They show how far
/// play was from rest. The fit's residual cannot: the mean of a lasting cycle is as linear in u as an equilibrium is.
/// </summary>
internal sealed class HoldEnd
{
    private readonly TimingBounds timing;

    // The revisions that count lead from one of these rounds to the next.
    private readonly int firstRevision, lastRevision;

    // For each of those rounds: how far from its rest point each action was that could have been heard then, or later.
    private readonly double[][] deviations;

    private HoldEnd(Hold hold, TimingBounds timing, int firstRevision, int lastRevision)
    {
        Hold = hold;
        this.timing = timing;
        this.firstRevision = firstRevision;
        this.lastRevision = lastRevision;
        deviations = new double[lastRevision - firstRevision + 1][];
        double[] farthest = new double[hold.RestPoint.Length];
        int round = hold.To;
        for (int revision = lastRevision; revision >= firstRevision; revision--)
        {
            for (; round >= Math.Max(0, revision - timing.OldestHeard); round--)
            {
                for (int n = 0; n < farthest.Length; n++)
                    farthest[n] = Math.Max(farthest[n], Math.Abs(hold.Actions[round][n] - hold.RestPoint[n]));
            }
            deviations[revision - firstRevision] = [.. farthest];
        }
    }

    public Hold Hold { get; }

    /// <summary>How far each action strayed from its rest point.</summary>
    public double[] Deviations => deviations[0];

    // How far the mean of each action, as others heard it, can lie from its rest point.
    private double[] HeardOffMean => field ??= FindHeardOffMean();

    /// <summary>Null if the hold is over before its intervention can have shown.</summary>
    public static HoldEnd? Of(Hold hold, TimingBounds timing)
    {
        double first = Math.Max(hold.From + timing.LoopDelay, hold.To - timing.Window + timing.OldestHeard);

        // An agent may have heard actions that the regulator sees only later.
        int last = hold.To - 1 - timing.ObservationDelay;
        return first <= last ? new(hold, timing, (int)first, last) : null;
    }

    /// <summary>A response that a bound cut off says nothing of the agent's best one.</summary>
    public bool StoodAtBound(int agent, ActionBounds? bounds)
    {
        int first = Math.Min(Hold.MeanFrom, firstRevision + 1);
        return bounds is not null
            && Enumerable.Range(first, Hold.To - first + 1).Any(round => bounds.Holds(agent, Hold.Actions[round][agent]));
    }

    /// <summary>
    /// The most by which an agent's rest point misses its best response to the others' rest points, if its links have the sizes
    /// <paramref name="coupling"/>.
    /// </summary>
    public Miss LargestMiss(int agent, double[] coupling, double noise)
    {
        Miss ofRevisions = MissOfRevisions(agent, coupling, noise);
        if (!(noise > 0) || Hold.MeanFrom == Hold.To)
            return ofRevisions;
        Miss ofMean = MissOfMean(agent, coupling, noise);
        return ofMean.Size < ofRevisions.Size ? ofMean : ofRevisions;
    }

    // Each revision confines the best response to an interval, and it lies in all of them.
    private Miss MissOfRevisions(int agent, double[] coupling, double noise)
    {
        double atLeast = double.NegativeInfinity;
        double atMost = double.PositiveInfinity;
        for (int round = lastRevision; round >= firstRevision; round--)
        {
            double after = Hold.Actions[round + 1][agent];
            double step = after - Hold.Actions[round][agent];

            // An agent that never moved has revised to the same action, perhaps as early as the first round.
            bool neverMoved = round == firstRevision && double.IsInfinity(atMost);
            if (step == 0 && !neverMoved)
                continue;
            double withoutInertia = after + (step * timing.Inertia / (1 - timing.Inertia));
            double doubt = noise + Vectors.Dot(coupling, deviations[round - firstRevision]);
            atLeast = Math.Max(atLeast, Math.Min(after, withoutInertia) - doubt);
            atMost = Math.Min(atMost, Math.Max(after, withoutInertia) + doubt);
        }
        double size = Math.Max(Math.Abs(atMost - Hold.RestPoint[agent]), Math.Abs(atLeast - Hold.RestPoint[agent]));
        return new(size, Spans.Norm(Deviations));
    }

    // The mean of many responses is the response to the mean of what was heard, which differs from the rest point only by the
    // rounds at the two ends. What random timing adds to that is chance, and shows in the fit's residual.
    private Miss MissOfMean(int agent, double[] coupling, double noise)
    {
        int rounds = Hold.To - Hold.MeanFrom;
        double drift = Math.Abs(Hold.Actions[Hold.To][agent] - Hold.Actions[Hold.MeanFrom][agent]) / (timing.Pace * rounds);
        return new(noise + drift + Vectors.Dot(coupling, HeardOffMean), Spans.Norm(HeardOffMean));
    }

    private double[] FindHeardOffMean()
    {
        double share = timing.MeanAge / (Hold.To - Hold.MeanFrom);
        int first = (int)Math.Max(0, Hold.MeanFrom - timing.OldestHeard);
        return Vectors.Scaled(Hold.Spreads(Hold.Actions, first, Hold.To), share);
    }
}

/// <summary>
/// A distance from a best response, which grows by <paramref name="Exposure"/> for each unit of error in the links.
/// </summary>
internal sealed record Miss(double Size, double Exposure);
