namespace AgentsSim.Design.Methods;

/// <summary>
/// One episode of <see cref="Holds"/>: each of N + 6 interventions is held until play is at rest. It ends at once if the actions
/// run away. If bounds have pinned an agent too often, another series follows in another range.
/// </summary>
internal sealed class HoldProbe : IProbePlan
{
    // 800 MB of log.
    private const long MostValues = 100_000_000;

    // A hold of this many windows whose second half is hardly calmer than its first has reached the floor that noise sets.
    private const int StalledWindows = 16;
    private const double Stalled = 0.85;

    // Play that takes longer to come to rest is left to a fit of single rounds, if that can serve as well.
    private const int PatientWindows = 100;

    private const int MostSeries = 6;

    private const double Runaway = 1e6;

    // The way in from a far start must not pass for the size of the game.
    private const double MostMovementOverSize = 10;

    private readonly ProbeRequest request;
    private readonly int holds, window, longest;
    private readonly double calm;
    private readonly bool mayGiveUp;

    // All of this follows from the log, which is read only once.
    private readonly List<double> spreads = [];
    private readonly List<HeldPoint> points = [];
    private ProbeRange range;
    private int read, began, series = 1;
    private double scale;

    /// <summary><paramref name="mayGiveUp"/> says that a fit of single rounds can take this probe's place.</summary>
    public HoldProbe(ProbeRequest request, bool mayGiveUp)
    {
        this.request = request;
        range = ProbeRange.Of(request);
        TimingBounds timing = request.Design.Timing!;
        int agents = request.Target.Length;
        this.mayGiveUp = mayGiveUp;

        // Holds in which an agent stands at a bound are lost to its fit.
        holds = (agents + 1 + Holds.Spare) * (request.Design.Bounds is null ? 1 : 3);
        longest = (int)(MostValues / (2 * (agents + 4L)) / holds);
        window = (int)Math.Min(longest, timing.Window);

        // Where a round achieves little, fewer digits keep the probe's length in reason.
        calm = timing.Pace < 0.1 ? 1e-7 : 1e-9;
        scale = Math.Max(1, Spans.Largest(request.Target));
    }

    // No hold is found at rest before its second window.
    public ProbeOutlook Outlook => new(began + (((series * holds) - points.Count) * Math.Min(longest, 2L * window)))
    {
        Holds = series * holds,
        Hold = Math.Min(series * holds, points.Count + 1),
    };

    /// <summary>Whether holds can come to rest under this timing within the room that the log has.</summary>
    public static bool FitsInLog(int agents, TimingBounds timing) => !timing.FreeClocks
        && 4 * timing.Window <= MostValues / (2 * (agents + 4L)) / (agents + 1 + Holds.Spare);

    public bool IsComplete(IReadOnlyList<Episode> episodes) => true;

    public double[]? NextInterventions(IReadOnlyList<Episode> episodes, long round)
    {
        (IReadOnlyList<double[]> actions, IReadOnlyList<double[]> issued) = episodes[0];
        for (; read < actions.Count; read++)
        {
            if (read <= 1 + request.Design.Timing!.LoopDelay)
                scale = Math.Max(scale, Spans.Largest(actions[read]));
            if (read > began && (read - began) % window == 0 && IsAtRest(actions))
                EndHold(new(issued[read - 1], actions[read], actions[read - 1]));
        }
        if (mayGiveUp && spreads.Count >= PatientWindows)
            return null;
        if (points.Count >= series * holds || !(Spans.Largest(actions[^1]) <= (request.Probe.Guard ?? Runaway * scale)))
            return null;

        // Cosines are orthogonal to each other and to the constant, so that errors spread as little as they can.
        int hold = points.Count % holds;
        return began < issued.Count ? issued[^1] : range.At(agent => (1 + double.CosPi((hold + 0.5) * (agent + 1) / holds)) / 2);
    }

    private void EndHold(HeldPoint point)
    {
        points.Add(point);
        began = read;
        bool hasRoom = series < MostSeries && read < (long)longest * holds / MostSeries;
        if (points.Count < series * holds || !hasRoom || HoldRanges.Next(range, points, holds, request.Design) is not { } moved)
            return;
        range = moved;
        series++;
    }

    private bool IsAtRest(IReadOnlyList<double[]> actions)
    {
        spreads.Add(Hold.Spread(actions, read - window, read));
        int half = spreads.Count / 2;
        double size = Spans.Largest(actions[read]);
        double movement = Math.Min(spreads[0], MostMovementOverSize * Math.Max(size, Math.Max(1, Spans.Largest(request.Target))));
        bool isCalm = spreads.Count > 1 && spreads[^1] <= calm * Math.Max(size, movement);
        bool stalled = spreads.Count >= StalledWindows && spreads[^1] <= spreads[0]
            && spreads[half..].Min() >= Stalled * spreads[..half].Min();
        bool rests = isCalm || stalled || read - began >= longest;
        if (rests)
            spreads.Clear();
        return rests;
    }
}
