namespace AgentsSim.Design.Identification;

/// <summary>
/// Episodes of two rounds from one start. Against the first, each moves the first responses by some y, and so the second by My.
/// If every row of M has one sign, then |M|y = |My| for a positive y: the graph is never identified.
/// </summary>
internal sealed class PositiveReadings : ICouplingEvidence
{
    /// <summary>
    /// The episodes after the baseline: every agent moved fully; a move towards the target; a random half moved.
    /// </summary>
    public const int Full = 1, TowardsTarget = 2, RandomHalf = 3, Opening = 4;

    private readonly IReadOnlyList<Episode> episodes;
    private readonly double[] target, fullEcho;
    private readonly ActionBounds? bounds;
    private readonly Lazy<string?> obstacle;
    private Episode[]? bestFirst;
    private SteadyStateInput? steadyStateInput;

    /// <summary>Needs the first two episodes alone until the evidence is asked for.</summary>
    public PositiveReadings(IReadOnlyList<Episode> episodes, double[] target, DesignOptions options)
    {
        (this.episodes, this.target, bounds) = (episodes, target, options.Bounds);
        (Episode baseline, Episode full, int n) = (episodes[0], episodes[Full], target.Length);
        (FullMove, fullEcho) = (Move(full), Vectors.Of(n, ShiftOf(full).Echo));
        (double[] low, double[] high) = (baseline.Interventions[0], full.Interventions[0]);
        Slopes = Vectors.Of(n, agent => FullMove[agent] / (high[agent] - low[agent]));

        (double[] start, double[] first, double[] second) = (baseline.Actions[0], baseline.Actions[1], baseline.Actions[2]);
        double[] held = baseline.Interventions[1];
        double Size(int agent) => Math.Max(Math.Abs(first[agent]) + Math.Abs(FullMove[agent]), Math.Abs(start[agent]));
        double neighbors = Enumerable.Range(0, n).Max(agent => Size(agent) / FullMove[agent]);
        double Terms(int agent) => Size(agent) + Math.Abs(second[agent])
            + Math.Abs(Slopes[agent] * held[agent]) + (Math.Abs(fullEcho[agent]) * neighbors);
        Errors = Vectors.Of(n, agent => (options.NoiseBound ?? 0) + (Exactness.Share * Terms(agent)));
        SlopeErrors = Vectors.Of(n, agent => 2 * Errors[agent] / (high[agent] - low[agent]));
        EveryoneMoved = Enumerable.Range(0, n).All(agent => FullMove[agent] > 2 * Errors[agent] && Slopes[agent] > 0);
        obstacle = new(() => episodes.Select(Flaw).FirstOrDefault(flaw => flaw is not null));
    }

    public CouplingSource Source => CouplingSource.PositiveProbes;

    public TimingBounds Timing { get; } = new();

    public double[] Slopes { get; }

    public double[] SlopeErrors { get; }

    /// <summary>How far the whole range of interventions moves each agent.</summary>
    public double[] FullMove { get; }

    /// <summary>A bound on the error of each logged response: declared noise, and rounding.</summary>
    public double[] Errors { get; }

    public bool EveryoneMoved { get; }

    public string? Obstacle => obstacle.Value;

    public SteadyStateInput SteadyStateInput => steadyStateInput ??= HoldingInput();

    /// <summary>How many of a log's first episodes are positive probes.</summary>
    public static int Count(IReadOnlyList<Episode> log)
    {
        int count = log.TakeWhile(episode => episode.Rounds() == 2 && episode.Actions[0].SequenceEqual(log[0].Actions[0])
            && episode.Interventions[1].SequenceEqual(log[0].Interventions[1])).Count();
        return count < Opening ? 0 : count;
    }

    public static PositiveReadings? Of(IReadOnlyList<Episode> log, double[] target, DesignOptions options) =>
        Count(log) is > 0 and int count
            && new PositiveReadings([.. log.Take(count)], target, options) is { EveryoneMoved: true } read
            ? read
            : null;

    /// <summary>A reading of a million agents is large, so it is made only when it is asked for.</summary>
    public IEnumerable<CouplingReading> Readings() => (bestFirst ??= [.. episodes.Skip(Full).OrderBy(BoundOf)]).Select(episode =>
    {
        Shift shift = ShiftOf(episode);
        return new CouplingReading(Move(episode), Vectors.Of(target.Length, n => Ratio(shift, n)));
    });

    /// <summary>The <see cref="CouplingReading.Bound"/> of an episode's reading.</summary>
    public double BoundOf(Episode episode)
    {
        (Shift shift, double bound) = (ShiftOf(episode), double.NegativeInfinity);
        for (int n = 0; n < target.Length; n++)
            bound = Math.Max(bound, Ratio(shift, n));
        return double.IsNaN(bound) ? double.PositiveInfinity : bound;
    }

    public double[] Move(Episode episode) => Vectors.Difference(episode.Actions[1], episodes[0].Actions[1]);

    public double[] SizeOfEcho(Episode episode)
    {
        Shift shift = ShiftOf(episode);
        return Vectors.Of(target.Length, n => Math.Abs(shift.Echo(n)));
    }

    /// <summary>x* − x(1), and the share of it that fits within half of every agent's full move.</summary>
    public (double[] Gap, double Share) GapToTarget()
    {
        double[] gap = Vectors.Difference(target, episodes[0].Actions[1]);
        return (gap, Math.Min(1, Enumerable.Range(0, gap.Length).Min(n => FullMove[n] / (2 * Math.Abs(gap[n])))));
    }

    /// <summary>What an episode shows that exact lock-step play with rows of one sign could not.</summary>
    public string? Flaw(Episode episode)
    {
        (Shift shift, double least, double most) = (ShiftOf(episode), 0, 1);
        (double[] pushed, double[] low) = (episode.Interventions[0], episodes[0].Interventions[0]);
        for (int n = 0; n < target.Length; n++)
            (least, most) = (Math.Min(least, shift.Move(n) / FullMove[n]), Math.Max(most, shift.Move(n) / FullMove[n]));
        for (int n = 0; n < target.Length; n++)
        {
            if (bounds is not null && (bounds.Holds(n, shift.First[n]) || bounds.Holds(n, shift.Second[n])))
                return $"Agent number {n + 1} stood at a bound while it was probed, which voids the reading.";
            if (!(Math.Abs(shift.Move(n) - (Slopes[n] * (pushed[n] - low[n]))) <= 4 * Errors[n]))
            {
                return $"The first responses of agent number {n + 1} do not lie on a line, so the probe is not exact. " +
                    "If that is noise, declare its bound (design.noise_bound).";
            }
            (double along, double whole) = (fullEcho[n] >= 0 ? shift.Echo(n) : -shift.Echo(n), Math.Abs(fullEcho[n]));
            double slack = 2 * Errors[n] * (1 + (2 * (most - least)));
            if (along < (least * whole) - slack || along > (most * whole) + slack)
                return $"The probe shows that agent number {n + 1} has links of both signs, which it cannot measure.";
        }
        return null;
    }

    // The episode towards the target shows M(x* − x(1)), and x(2) the rest of the response at the target.
    private SteadyStateInput HoldingInput()
    {
        (Shift shift, int n, (double[] gap, double share)) = (ShiftOf(episodes[TowardsTarget]), target.Length, GapToTarget());
        double[] held = episodes[0].Interventions[1];
        double miss = Enumerable.Range(0, n).Max(m => Math.Abs(shift.Move(m) - (FullMove[m] / 2) - (share * gap[m])) / FullMove[m]);
        double Lacking(int m) => target[m] - shift.BaseSecond[m] - ((shift.Echo(m) - (fullEcho[m] / 2)) / share);
        double Error(int m)
        {
            double ofEcho = (2 * Errors[m]) + (miss * (Math.Abs(fullEcho[m]) + (2 * Errors[m])));
            double ofSlope = Math.Abs(Lacking(m)) * SlopeErrors[m] / Slopes[m];
            return (Errors[m] + (ofEcho / share) + ofSlope) / (Slopes[m] - SlopeErrors[m]);
        }
        return new(Vectors.Of(n, m => held[m] + (Lacking(m) / Slopes[m])), Vectors.Of(n, Error));
    }

    private Shift ShiftOf(Episode episode) =>
        new(episode.Actions[1], episode.Actions[2], episodes[0].Actions[1], episodes[0].Actions[2]);

    private double Ratio(Shift shift, int n) =>
        shift.Move(n) > 0 ? (Math.Abs(shift.Echo(n)) + (2 * Errors[n])) / shift.Move(n) : double.PositiveInfinity;

    /// <summary>An episode's two responses beside the baseline's.</summary>
    private sealed record Shift(double[] First, double[] Second, double[] BaseFirst, double[] BaseSecond)
    {
        public double Move(int agent) => First[agent] - BaseFirst[agent];

        public double Echo(int agent) => Second[agent] - BaseSecond[agent];
    }
}
