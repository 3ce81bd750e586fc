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

    /// <summary>Needs the first two episodes alone until the evidence is asked for.</summary>
    public PositiveReadings(IReadOnlyList<Episode> episodes, double[] target, DesignOptions options)
    {
        (this.episodes, this.target, bounds) = (episodes, target, options.Bounds);
        (Episode baseline, Episode full, int n) = (episodes[0], episodes[Full], target.Length);
        (FullMove, fullEcho) = (Move(full), Echo(full));
        double[] pushed = Vectors.Difference(full.Interventions[0], baseline.Interventions[0]);
        Slopes = Vectors.Of(n, agent => FullMove[agent] / pushed[agent]);

        double Size(int agent) =>
            Math.Max(Math.Abs(baseline.Actions[1][agent]) + Math.Abs(FullMove[agent]), Math.Abs(baseline.Actions[0][agent]));
        double neighbors = Vectors.Of(n, agent => Size(agent) / FullMove[agent]).Max();
        double Terms(int agent) => Size(agent) + Math.Abs(baseline.Actions[2][agent])
            + Math.Abs(Slopes[agent] * baseline.Interventions[1][agent]) + (Math.Abs(fullEcho[agent]) * neighbors);
        Errors = Vectors.Of(n, agent => (options.NoiseBound ?? 0) + (Exactness.Share * Terms(agent)));
        SlopeErrors = Vectors.Of(n, agent => 2 * Errors[agent] / pushed[agent]);
    }

    public CouplingSource Source => CouplingSource.PositiveProbes;

    public TimingBounds Timing { get; } = new();

    public double[] Slopes { get; }

    public double[] SlopeErrors { get; }

    /// <summary>How far the whole range of interventions moves each agent.</summary>
    public double[] FullMove { get; }

    /// <summary>A bound on the error of each logged response: declared noise, and rounding.</summary>
    public double[] Errors { get; }

    public bool EveryoneMoved => Enumerable.Range(0, target.Length).All(n => FullMove[n] > 2 * Errors[n] && Slopes[n] > 0);

    public string? Obstacle => episodes.Select(Flaw).FirstOrDefault(flaw => flaw is not null);

    /// <summary>The episode towards the target shows M(x* − x(1)), and x(2) the rest of the response at the target.</summary>
    public SteadyStateInput SteadyStateInput
    {
        get
        {
            (Episode baseline, int n, (double[] gap, double share)) = (episodes[0], target.Length, GapToTarget());
            (double[] moved, double[] echo) = (Move(episodes[TowardsTarget]), Echo(episodes[TowardsTarget]));
            double miss = Vectors.Of(n, m => Math.Abs(moved[m] - (FullMove[m] / 2) - (share * gap[m])) / FullMove[m]).Max();
            double[] lacking = Vectors.Of(n, m => target[m] - baseline.Actions[2][m] - ((echo[m] - (fullEcho[m] / 2)) / share));
            double Error(int m)
            {
                double ofEcho = (2 * Errors[m]) + (miss * (Math.Abs(fullEcho[m]) + (2 * Errors[m])));
                double ofSlope = Math.Abs(lacking[m]) * SlopeErrors[m] / Slopes[m];
                return (Errors[m] + (ofEcho / share) + ofSlope) / (Slopes[m] - SlopeErrors[m]);
            }
            return new(Vectors.Of(n, m => baseline.Interventions[1][m] + (lacking[m] / Slopes[m])), Vectors.Of(n, Error));
        }
    }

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

    public IEnumerable<CouplingReading> Readings() => episodes.Skip(Full).Select(ReadingOf);

    public CouplingReading ReadingOf(Episode episode)
    {
        (double[] moved, double[] echo) = (Move(episode), Echo(episode));
        return new(moved, Vectors.Of(
            moved.Length, n => moved[n] > 0 ? (Math.Abs(echo[n]) + (2 * Errors[n])) / moved[n] : double.PositiveInfinity));
    }

    public double[] Move(Episode episode) => Vectors.Difference(episode.Actions[1], episodes[0].Actions[1]);

    public double[] Echo(Episode episode) => Vectors.Difference(episode.Actions[2], episodes[0].Actions[2]);

    /// <summary>x* − x(1), and the share of it that fits within half of every agent's full move.</summary>
    public (double[] Gap, double Share) GapToTarget()
    {
        double[] gap = Vectors.Difference(target, episodes[0].Actions[1]);
        return (gap, Math.Min(1, Vectors.Of(gap.Length, n => FullMove[n] / (2 * Math.Abs(gap[n]))).Min()));
    }

    /// <summary>What an episode shows that exact lock-step play with rows of one sign could not.</summary>
    public string? Flaw(Episode episode)
    {
        (double[] moved, double[] echo) = (Move(episode), Echo(episode));
        double[] shares = Vectors.Of(moved.Length, n => moved[n] / FullMove[n]);
        (double least, double most) = (Math.Min(0, shares.Min()), Math.Max(1, shares.Max()));
        for (int n = 0; n < moved.Length; n++)
        {
            if (bounds is not null && (bounds.Holds(n, episode.Actions[1][n]) || bounds.Holds(n, episode.Actions[2][n])))
                return $"Agent number {n + 1} stood at a bound while it was probed, which voids the reading.";
            double pushed = episode.Interventions[0][n] - episodes[0].Interventions[0][n];
            if (!(Math.Abs(moved[n] - (Slopes[n] * pushed)) <= 4 * Errors[n]))
            {
                return $"The first responses of agent number {n + 1} do not lie on a line, so the probe is not exact. " +
                    "If that is noise, declare its bound (design.noise_bound).";
            }
            (double along, double whole) = (Math.Sign(fullEcho[n]) is 0 or 1 ? echo[n] : -echo[n], Math.Abs(fullEcho[n]));
            double slack = 2 * Errors[n] * (1 + (2 * (most - least)));
            if (along < (least * whole) - slack || along > (most * whole) + slack)
                return $"The probe shows that agent number {n + 1} has links of both signs, which it cannot measure.";
        }
        return null;
    }
}
