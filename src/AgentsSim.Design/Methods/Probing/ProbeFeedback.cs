namespace AgentsSim.Design.Methods;

/// <summary>
/// Closes the loop while probing: it steers to the target by what the rounds so far show, and adds the probing draw. That keeps
/// an unstable game from running away, responses off their bounds, and a nonlinear game where its fit is wanted.
/// </summary>
internal sealed class ProbeFeedback(ProbeRequest request, ProbeRange range)
{
    /// <summary>Beyond this no dense design exists, and the fit would take longer than any run.</summary>
    public const int MostAgents = 3000;

    // A draw takes an action at most this share of the way from its target to a bound.
    private const double ShareOfRoom = 0.8;

    // An intervention that the budget cuts off still varies over this share of the range, so that the log stays exciting.
    private const double ShareAtLimit = 0.1;

    // Beside actions this many times the target and the draws, a rough fit cannot see what the draws did.
    private const double Far = 100;

    private const double Growth = 2;

    private readonly ActionBounds? bounds = request.Design.Bounds;
    private readonly int[] roundsAtBound = new int[request.Target.Length];
    private readonly Queue<Transition> unlearned = new();
    private double[] target = request.Target;
    private UnequalAgents unequal = new(request.Target);

    // Until feedback begins, in a probe that has no target.
    private ProbeCentre? centre = request.Design.NeedsWholeGame ? new(request.Target.Length, request.Design.Bounds) : null;
    private (int Episode, int Round) next;
    private InverseFit? fit;
    private bool hasMetBound;
    private double? startSize;

    /// <summary>The most responses of one agent that stood at a bound. A design leaves them out.</summary>
    public int MostAtBound { get; private set; }

    public bool IsOn => target.Length <= MostAgents
        && (request.Probe.Feedback ?? (request.Design.MaxDelay == 0 && (!request.Probe.Restarts || MostAtBound > 0)));

    /// <summary>Takes in the rounds that are new since the last call.</summary>
    public void Follow(IReadOnlyList<Episode> episodes)
    {
        for (; next.Episode < episodes.Count; next = (next.Episode + 1, 0))
        {
            (IReadOnlyList<double[]> actions, IReadOnlyList<double[]> interventions) = episodes[next.Episode];
            for (; next.Round + 1 < actions.Count; next.Round++)
                Note(new(actions[next.Round], interventions[next.Round], actions[next.Round + 1], next.Round > 0));
            if (next.Episode == episodes.Count - 1)
                return;
        }
    }

    /// <summary>From each agent's level, between 0 and 1. <paramref name="strength"/> scales the draws.</summary>
    public double[] Interventions(double[] actions, Func<int, double> level, double strength)
    {
        while (unlearned.TryDequeue(out Transition? round))
        {
            if (fit is not null || request.Probe.Restarts || !IsComingFromFar(round))
                Learn(round);
        }
        if (fit is null)
            return range.At(level);
        double[] steering = unequal.FeedbackWaits ? range.At(_ => 0.5) : fit.InterventionsAt(actions);
        double[] efforts = fit.Efforts();
        int sign = fit.Sign;

        // A draw that suits the others would throw a sensitive agent far beyond the size of the game.
        double farthest = unequal.AreNoticed ? Spans.Largest(target) : 0;
        return Vectors.Of(target.Length, n =>
        {
            double draw = level(n);
            double half = (range.High[n] - range.Low[n]) / 2;
            if (farthest * efforts[n] > 0)
                half = Math.Min(half, farthest * efforts[n]);
            double Reach(double? room) => efforts[n] > 0 && room is { } to ? Math.Min(half, ShareOfRoom * to * efforts[n]) : half;
            (double down, double up) = (Reach(target[n] - bounds?.Min[n]), Reach(bounds?.Max[n] - target[n]));
            double wanted = steering[n] + (sign * strength * ((draw * (down + up)) - down));
            double play = ShareAtLimit * half;
            return request.Design.Budget is { } budget
                ? Math.Clamp(wanted, budget.Min[n] + (play * draw), budget.Max[n] - (play * (1 - draw)))
                : wanted;
        });
    }

    // Feedback by such a fit does more harm than none, so it waits until play has come near, unless that is growing.
    private bool IsComingFromFar(Transition round)
    {
        double size = Spans.Largest(round.Actions);
        startSize ??= size;
        double usual = Math.Max(Spans.Largest(target), Spans.Largest(Vectors.Difference(range.High, range.Low)));
        return size > Far * usual && Spans.Largest(round.Next) <= Growth * startSize;
    }

    private bool IsAtBound(int agent, double response) => bounds?.Holds(agent, response) == true;

    private void Note(Transition round)
    {
        unlearned.Enqueue(round);
        for (int n = 0; bounds is not null && n < target.Length; n++)
        {
            if (IsAtBound(n, round.Next[n]))
                MostAtBound = Math.Max(MostAtBound, ++roundsAtBound[n]);
        }
        centre?.Note(round);
        if (centre is null || !IsOn)
            return;
        target = centre.Find();
        unequal = new(target);
        centre = null;
    }

    // A response at a bound would have gone further. Taking it to be twice as far out makes the fit pull the agent free.
    private void Learn(Transition round)
    {
        double scale = Math.Max(Spans.Largest(target), Math.Max(Spans.Largest(round.Actions), Spans.Largest(round.Next)));
        fit ??= new(target, scale > 0 ? scale : 1, request.Design.Taxes ? -1 : 1);
        bool[] cut = [.. round.Next.Select((response, n) => IsAtBound(n, response))];
        double[] responses = Vectors.Of(target.Length, n => cut[n] ? (2 * round.Next[n]) - target[n] : round.Next[n]);
        fit.Learn(round.Actions, round.Interventions, responses, (double)cut.Count(each => each) / target.Length);

        // A bound hides how an agent answers, so only the rounds before the first such response can tell agents apart.
        hasMetBound |= cut.Contains(true);
        if (unequal.AreNoticed || !hasMetBound)
            unequal.Note(round.Next, fit.OwnEfforts());
        fit.PoolsAgents = !unequal.AreNoticed || hasMetBound;
    }
}
