namespace AgentsSim.Design.Methods;

/// <summary>
/// Moves the interventions of agents that a series of holds left at a bound, where they show nothing of themselves.
/// </summary>
internal static class HoldRanges
{
    /// <summary>
    /// The range for another series, given the ends of all holds so far and how many of them the last series had. Null if every
    /// agent has been free often enough, or if the budget leaves nowhere to go.
    /// </summary>
    public static ProbeRange? Next(ProbeRange range, IReadOnlyList<HeldPoint> points, int series, DesignOptions options)
    {
        if (options.Bounds is not { } bounds)
            return null;
        double[] low = [.. range.Low];
        double[] high = [.. range.High];
        for (int n = 0; n < low.Length; n++)
        {
            if (points.Count(point => !point.IsPinned(n, bounds)) > low.Length + Holds.Spare)
                continue;
            HeldPoint[] recent = [.. points.TakeLast(series)];
            bool atMin = recent.Any(point => point.IsPinned(n, bounds) && point.Actions[n] <= bounds.Min[n]);
            bool atMax = recent.Any(point => point.IsPinned(n, bounds) && point.Actions[n] >= bounds.Max[n]);
            double[] free = [.. recent.Where(point => !point.IsPinned(n, bounds)).Select(point => point.Interventions[n])];
            double width = high[n] - low[n];
            double center = free.Length > 0 ? free.Average() : low[n] + (width / 2);
            if (atMin && atMax)
                width /= 3;
            else
                center += (atMin == options.Taxes ? -1 : 1) * (free.Length > 0 ? width / 3 : width);
            double least = options.Budget?.Min[n] ?? double.NegativeInfinity;
            double most = options.Budget?.Max[n] ?? double.PositiveInfinity;
            low[n] = Math.Max(least, Math.Min(center - (width / 2), most - width));
            high[n] = Math.Min(most, low[n] + width);
        }
        return low.SequenceEqual(range.Low) && high.SequenceEqual(range.High) ? null : new(low, high);
    }
}

/// <summary>The last actions of a hold, and those of the round before.</summary>
internal sealed record HeldPoint(double[] Interventions, double[] Actions, double[] Before)
{
    /// <summary>A cycle that touches a bound does not stay there, and no other range would calm it.</summary>
    public bool IsPinned(int agent, ActionBounds bounds) =>
        Actions[agent] == Before[agent] && bounds.Holds(agent, Actions[agent]);
}
