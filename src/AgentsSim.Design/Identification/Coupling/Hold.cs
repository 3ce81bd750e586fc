namespace AgentsSim.Design.Identification;

/// <summary>
/// A stretch of a log with one intervention, from round <paramref name="From"/> to the actions of round <paramref name="To"/>.
/// <paramref name="RestPoint"/> stands for its equilibrium: the mean of the actions from round <paramref name="MeanFrom"/> on.
/// </summary>
internal sealed record Hold(
    IReadOnlyList<double[]> Actions, int From, int To, double[] Interventions, int MeanFrom, double[] RestPoint)
{
    /// <summary>The fewest rounds that count as a hold.</summary>
    public const int Shortest = 8;

    // Play whose last quarter moves less than this share of the quarter before is still calming down.
    private const double Calming = 0.3;

    public static IEnumerable<Hold> AllIn(Episode episode)
    {
        int from = 0;
        for (int to = 1; to <= episode.Rounds(); to++)
        {
            if (to < episode.Rounds() && episode.Interventions[to].SequenceEqual(episode.Interventions[from]))
                continue;
            if (to - from >= Shortest)
                yield return Of(episode, from, to);
            from = to;
        }
    }

    /// <summary>The largest distance that any action covers in some rounds.</summary>
    public static double Spread(IReadOnlyList<double[]> actions, int from, int to) => Spans.Largest(Spreads(actions, from, to));

    /// <summary>The distance that each action covers.</summary>
    public static double[] Spreads(IReadOnlyList<double[]> actions, int from, int to)
    {
        double[] low = [.. actions[from]];
        double[] high = [.. actions[from]];
        for (int round = from + 1; round <= to; round++)
        {
            double[] now = actions[round];
            for (int n = 0; n < now.Length; n++)
            {
                low[n] = Math.Min(low[n], now[n]);
                high[n] = Math.Max(high[n], now[n]);
            }
        }
        return Vectors.Difference(high, low);
    }

    // Where noise keeps the actions moving, their mean over the second half is nearer to the equilibrium than the last are.
    private static Hold Of(Episode episode, int from, int to)
    {
        int half = to - ((to - from) / 2);
        int lastQuarter = to - ((to - from) / 4);
        bool keepsMoving = Spread(episode.Actions, lastQuarter, to) > Calming * Spread(episode.Actions, half, lastQuarter);
        int meanFrom = keepsMoving ? half : to;
        double[][] rounds = [.. Enumerable.Range(meanFrom, to - meanFrom + 1).Select(round => episode.Actions[round])];
        double[] mean = Vectors.Of(rounds[0].Length, n => rounds.Average(actions => actions[n]));
        return new(episode.Actions, from, to, episode.Interventions[from], meanFrom, mean);
    }
}
