namespace AgentsSim.Design.Methods;

/// <summary>
/// Independent uniform interventions, in episodes that end when an action passes the guard: one long episode of an
/// unstable game would bury the early rounds below the rounding error of the late ones. Where <see cref="ProbeFeedback"/> is
/// on, the draws are added to its steering. Without restarts there is one episode, from whatever state it begins in.
/// </summary>
internal sealed class RandomProbe(ProbeRequest request) : IProbePlan
{
    // Growth to a hundred times the game's own scale costs the log two of its sixteen digits.
    private const double GuardOverScale = 100;

    // Without restarts the guard ends the whole probe, so it waits until feedback has plainly lost.
    private const double LastGuardOverScale = 1e6;

    // Steering goes on from the last round, so the draws are halved in each of these, to leave play near the target.
    private const int FadingRounds = 4;

    // A guard that ends every episode at once must not make the probe endless.
    private const int MostRoundsPerUsableRound = 10;

    private readonly ProbeRange range = ProbeRange.Of(request);
    private readonly int recommended = Designer.RecommendedRounds(request.Target.Length, request.Design);
    private readonly int warmUp = 1 + request.Design.MaxDelay;

    // On a known network the probe stays short, unless play near the target was asked for.
    private readonly bool awaitsApproach = request.Probe.Feedback == true
        || new Situation(request.Target.Length, request.Design)
            is not { TakesLockStep: true, UsesNetwork: true, ChoosesByTiming: false };

    private double? guard = request.Probe.Guard;

    // The episodes before the last no longer change, so each is counted once and not in every round.
    private Totals ended;

    // The whole length, as of the last round that was shown.
    private long? planned;

    public ProbeOutlook Outlook => new(planned ?? Length(lost: 0)) { IsAsked = request.Probe.Rounds is not null };

    private ProbeFeedback Feedback => field ??= new(request, range);

    public double[]? NextInterventions(IReadOnlyList<Episode> episodes, long round)
    {
        long left = RoundsLeft(episodes);
        if (left <= 0 || HasPassedGuard(episodes))
            return null;
        double Level(int agent) => request.Key.Unit(agent, round);
        double strength = request.Probe.Restarts || left > FadingRounds ? 1 : Math.ScaleB(1, (int)left - FadingRounds - 1);
        return Feedback.IsOn ? Feedback.Interventions(episodes[^1].Actions[^1], Level, strength) : range.At(Level);
    }

    public bool IsComplete(IReadOnlyList<Episode> episodes) =>
        RoundsLeft(episodes) <= 0 || (!request.Probe.Restarts && HasPassedGuard(episodes));

    private long RoundsLeft(IReadOnlyList<Episode> episodes)
    {
        Feedback.Follow(episodes);
        while (ended.Episodes < episodes.Count - 1)
            ended = Plus(ended, episodes[ended.Episodes]);
        (_, long played, long lost) = Plus(ended, episodes[^1]);
        planned = Length(lost);
        return planned.Value - played;
    }

    private long Length(long lost)
    {
        if (request.Probe.Rounds is { } rounds)
            return rounds;
        long wanted = recommended + (Feedback.IsOn && awaitsApproach ? ProbeSettings.ApproachRounds(request.Target.Length) : 0L);
        return Math.Min(wanted + lost + Feedback.MostAtBound, MostRoundsPerUsableRound * wanted);
    }

    // Each episode after the first loses its opening rounds to differencing and to delay.
    private Totals Plus(Totals before, Episode next) => new(
        before.Episodes + 1,
        before.Played + next.Interventions.Count,
        before.Lost + (before.Episodes == 0 ? 0 : Math.Min(warmUp, next.Interventions.Count)));

    private bool HasPassedGuard(IReadOnlyList<Episode> episodes)
    {
        Episode open = episodes[^1];
        int shortest = request.Probe.Guard is null ? 2 * warmUp : 1;
        if (open.Interventions.Count < shortest)
            return false;
        double overScale = request.Probe.Restarts ? GuardOverScale : LastGuardOverScale;
        guard ??= overScale * Math.Max(Spans.Largest(request.Target), OpeningScale(episodes[0]));
        return Spans.Largest(open.Actions[^1]) > guard;
    }

    // The start and the first response show the size of the game's numbers before any instability has acted.
    private double OpeningScale(Episode first)
    {
        double[] start = first.Actions[0];
        double[]? response =
            first.Actions.Take(1 + (2 * warmUp)).FirstOrDefault(actions => !actions.AsSpan().SequenceEqual(start));
        double probing = Math.Max(Spans.Largest(range.Low), Spans.Largest(range.High));
        return Math.Max(Spans.Largest(start), response is null ? probing : Spans.Largest(response));
    }

    private readonly record struct Totals(int Episodes, long Played, long Lost);
}
