namespace AgentsSim.Design.Methods;

/// <summary>
/// One episode of <see cref="Holds"/>: each of N + 6 interventions is held until play is at rest. It ends at once if the actions
/// run away.
/// </summary>
internal sealed class HoldProbe : IProbePlan
{
    /// <summary>Beyond this the holds take too long: their number and their cost a round both grow with N.</summary>
    public const int MostAgents = 100;

    // An event of chance p fails to happen in 7/p rounds once in a thousand times.
    private const double AlmostSure = 7;

    // 800 MB of log.
    private const long MostValues = 100_000_000;

    // A hold of this many windows whose second half is hardly calmer than its first has reached the floor that noise sets.
    private const int StalledWindows = 16;
    private const double Stalled = 0.85;

    private const double Runaway = 1e6;

    private readonly ProbeRequest request;
    private readonly ProbeRange range;
    private readonly int holds, window, longest;
    private readonly double calm;

    // All of this follows from the log, which is read only once.
    private readonly List<double> spreads = [];
    private int read, hold, began;
    private double scale;

    public HoldProbe(ProbeRequest request)
    {
        (this.request, range, TimingBounds timing, int agents) =
            (request, ProbeRange.Of(request), request.Design.Timing!, request.Target.Length);

        // Holds in which an agent stands at a bound are lost to its fit.
        holds = (agents + 1 + Holds.Spare) * (request.Design.Bounds is null ? 1 : 3);
        longest = (int)(MostValues / (2 * (agents + 4L)) / holds);
        window = (int)Math.Min(longest, Window(timing));

        // Where a round achieves little, fewer digits keep the probe's length in reason.
        calm = timing.Pace < 0.1 ? 1e-7 : 1e-9;
        scale = Math.Max(1, Spans.Largest(request.Target));
    }

    /// <summary>Whether holds can come to rest under this timing within the room that the log has.</summary>
    public static bool Suits(int agents, TimingBounds timing) => agents <= MostAgents && !timing.FreeClocks
        && 4 * Window(timing) <= MostValues / (2 * (agents + 4L)) / (agents + 1 + Holds.Spare);

    public bool IsComplete(IReadOnlyList<Episode> episodes) => true;

    public double[]? NextInterventions(IReadOnlyList<Episode> episodes, long round)
    {
        (IReadOnlyList<double[]> actions, IReadOnlyList<double[]> issued) = episodes[0];
        for (; read < actions.Count; read++)
        {
            if (read <= 1 + request.Design.Timing!.LoopDelay)
                scale = Math.Max(scale, Spans.Largest(actions[read]));
            if (read > began && (read - began) % window == 0 && IsAtRest(actions))
                (hold, began) = (hold + 1, read);
        }
        if (hold >= holds || !(Spans.Largest(actions[^1]) <= (request.Probe.Guard ?? Runaway * scale)))
            return null;

        // Cosines are orthogonal to each other and to the constant, so that errors spread as little as they can.
        return began < issued.Count ? issued[^1] : range.At(agent => (1 + double.CosPi((hold + 0.5) * (agent + 1) / holds)) / 2);
    }

    // The rounds in which any change almost surely makes its way from one agent to the next, and to the regulator.
    private static double Window(TimingBounds timing)
    {
        double lost = timing.Loss is > 0 and < 1 ? AlmostSure / -Math.Log(timing.Loss) : 0;
        return Math.Ceiling(1 + (2.0 * (timing.LoopDelay + timing.NeighborDelay)) + (AlmostSure / timing.Pace) + lost);
    }

    private bool IsAtRest(IReadOnlyList<double[]> actions)
    {
        spreads.Add(Holds.Spread(actions, read - window, read));
        int half = spreads.Count / 2;
        bool isCalm = spreads.Count > 1 && spreads[^1] <= calm * Math.Max(Spans.Largest(actions[read]), spreads[0]);
        bool stalled = spreads.Count >= StalledWindows && spreads[^1] <= spreads[0]
            && spreads[half..].Min() >= Stalled * spreads[..half].Min();
        bool rests = isCalm || stalled || read - began >= longest;
        if (rests)
            spreads.Clear();
        return rests;
    }
}
