namespace AgentsSim.Tables;

/// <summary>When a row was logged: in which episode and phase, and at what number or date.</summary>
internal readonly record struct Moment(int Stretch, double Time);

/// <summary>Tells from the distances between logged times how long a round is, and so where rounds are missing.</summary>
internal sealed class Spacing
{
    // Wide enough for months of 28 and 31 days, daylight saving, and a logger's jitter.
    private const double Tolerance = 0.25;
    private const int FewestSteps = 3;

    private readonly Moment[] ascending;
    private readonly double[] distances;

    public Spacing(IEnumerable<Moment> moments)
    {
        ascending = [.. moments.Distinct().OrderBy(moment => (moment.Stretch, moment.Time))];
        distances =
        [
            .. ascending.Zip(ascending.Skip(1)).Where(pair => pair.First.Stretch == pair.Second.Stretch)
                .Select(pair => pair.Second.Time - pair.First.Time).Order(),
        ];
    }

    /// <summary>The least distance between two times, if there are two.</summary>
    public double? Least => distances.Length > 0 ? distances[0] : null;

    public double? Greatest => distances.Length > 0 ? distances[^1] : null;

    /// <summary>The length of a round; null if the times are not evenly spaced, or too few to show it.</summary>
    public double? Step()
    {
        if (distances.Length < FewestSteps)
            return null;
        // The shortest distances are right however many rounds are missing, and the median in spite of a stray time.
        double shortest = distances.TakeWhile(distance => distance <= 1.5 * distances[0]).Average();
        return new[] { shortest, distances[distances.Length / 2] }.Where(Explains).Cast<double?>().FirstOrDefault();
    }

    /// <summary>Numbers the moments in order, and skips a number wherever they are not one step apart.</summary>
    public Dictionary<Moment, long> Rounds(double? step)
    {
        Dictionary<Moment, long> rounds = new(ascending.Length);
        long round = 0;
        for (int k = 0; k < ascending.Length; k++)
        {
            bool follows = k == 0 || step is not { } length || IsOne((ascending[k].Time - ascending[k - 1].Time) / length);
            rounds[ascending[k]] = round += follows ? 1 : 2;
        }
        return rounds;
    }

    private static bool IsOne(double steps) => Math.Abs(steps - 1) <= Tolerance;

    private bool Explains(double step)
    {
        static bool IsWhole(double steps) => steps > 4 || (steps > 0.5 && Math.Abs(steps - Math.Round(steps)) <= Tolerance);
        int ones = distances.Count(distance => IsOne(distance / step));
        int whole = distances.Count(distance => IsWhole(distance / step));
        return ones >= FewestSteps && 3 * ones >= distances.Length && whole >= 0.9 * distances.Length;
    }
}
