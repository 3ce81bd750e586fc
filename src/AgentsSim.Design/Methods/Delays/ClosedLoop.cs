namespace AgentsSim.Design.Methods;

/// <summary>A design's loop with the fitted game, near the target, and what longer delays do to it.</summary>
internal sealed class ClosedLoop
{
    /// <summary>The rounds by which the search for a margin lengthens a delay, at most.</summary>
    public const int LongestTried = 20;

    private readonly DelayedPlay play;

    // The signals of a round are the actions x, the summed errors z and the interventions u, in that order.
    private readonly Tap[][] regulator;

    public ClosedLoop(DelayedPlay play, ControllerDesign design)
    {
        this.play = play;
        int n = play.Agents, rememberedActions = design.Law.Memory?.Actions ?? 0;
        Tap Seen(int agent, int lag, double weight) => new(agent, lag + play.ObservationDelays[agent], weight);
        Tap Remembered(Tap entry) => Math.DivRem(entry.Source, n) switch
        {
            (int block, int agent) when block < rememberedActions => Seen(agent, block + 1, entry.Weight),
            (int block, int agent) => new((2 * n) + agent, block - rememberedActions + 1, entry.Weight),
        };
        Tap[][] onActions = SparseRows.Of(design.Kx), onSums = SparseRows.Of(design.Kz);
        Tap[][]? onMemory = design.Law.Memory is null ? null : SparseRows.Of(design.Law.Memory.Gain);
        regulator =
        [
            .. Enumerable.Range(0, n).Select(agent => new[] { new(n + agent, 1, 1), Seen(agent, 1, -1) }),
            .. Enumerable.Range(0, n).Select(agent => (Tap[])
            [
                .. onActions[agent].Select(entry => Seen(entry.Source, 0, entry.Weight)),
                .. onSums[agent].Select(entry => entry with { Source = n + entry.Source }),
                .. onMemory?[agent].Select(Remembered) ?? [],
            ]),
        ];
    }

    // A few milliseconds for a small game, and for a large one the equal of a few passes over its gains.
    private long Work => 20_000_000 + (50L * play.Agents * play.Agents);

    /// <summary>Null if the loop is not found stable as it is.</summary>
    public DelayMargins? Margins()
    {
        if (new LinearLoop(Work).IsStable(Signals(0, 0)) != true)
            return null;
        (int neighbors, bool neighborsOpen) = Tolerated(more => Signals(more, 0));
        (int loop, bool loopOpen) = Tolerated(more => Signals(0, more));
        CoveredTiming logged = play.Timing;
        return new(logged.NeighborDelay.Max + neighbors, logged.InterventionDelay.Max + loop, logged.ObservationDelay.Max + loop,
            neighborsOpen, loopOpen);
    }

    /// <summary>Whether the loop is stable when each kind of delay, and all at once, is up to so many rounds longer.</summary>
    public bool Tolerates(int rounds) => Enumerable.Range(1, rounds).Reverse().All(more =>
        Array.TrueForAll(
            [Signals(more, 2 * more), Signals(0, more), Signals(more, 0)],
            signals => new LinearLoop(Work).IsStable(signals) == true));

    private (int Rounds, bool AtLeast) Tolerated(Func<int, Tap[][]> lengthened)
    {
        var loop = new LinearLoop(Work);
        for (int more = 1; more <= LongestTried; more++)
        {
            if (loop.IsStable(lengthened(more)) is not true and var verdict)
                return (more - 1, verdict is null);
        }
        return (LongestTried, true);
    }

    // In a linear loop it is all the same whether an observation or an intervention is held up.
    private Tap[][] Signals(int moreNeighbor, int moreLoop) =>
    [
        .. play.Responses.Select((response, agent) => (Tap[])
        [
            .. response.Actions.Select(tap => tap with { Lag = tap.Lag + 1 + (tap.Source == agent ? 0 : moreNeighbor) }),
            .. response.Interventions.Select(tap => new Tap((2 * play.Agents) + tap.Source, tap.Lag + 1 + moreLoop, tap.Weight)),
        ]),
        .. regulator,
    ];
}
