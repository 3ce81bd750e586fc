namespace AgentsSim.Design.Methods;

/// <summary>Each agent's 1/q from averages over a log, erring on the high side, which lowers its gain.</summary>
/// <param name="Values">The change in the action for a unit of intervention.</param>
/// <param name="Lag">The most rounds that an intervention took to show.</param>
/// <param name="Activation">The share of rounds in which an agent's action changed.</param>
internal sealed record Sensitivities(double[] Values, int Lag, double Activation)
{
    private const int LeastMoves = 5;

    // Delays that the user did not announce are looked for too.
    private const int UnannouncedLag = 3;

    // An echo through the neighbors is weaker than this share of the direct effect.
    private const double DirectShare = 0.25;

    /// <summary>
    /// The exact values, from the first rounds of three or more episodes with the same start. Null unless each agent's first
    /// responses lie on a rising line, or for a <paramref name="sign"/> of −1 on a falling one.
    /// </summary>
    public static double[]? FromFirstRounds(IReadOnlyList<Episode> episodes, int sign = 1)
    {
        Episode[] played = [.. episodes.Where(episode => episode.Rounds() > 0)];
        Episode[] alike = [.. played.Where(episode => episode.Actions[0].AsSpan().SequenceEqual(played[0].Actions[0]))];
        if (alike.Length < 3)
            return null;
        double[][] issued = [.. alike.Select(episode => episode.Interventions[0])];
        double[][] answers = [.. alike.Select(episode => episode.Actions[1])];
        double[] slopes = new double[issued[0].Length];
        for (int agent = 0; agent < slopes.Length; agent++)
        {
            (int low, int high) = (0, 0);
            for (int each = 1; each < alike.Length; each++)
                (low, high) = (issued[each][agent] < issued[low][agent] ? each : low,
                    issued[each][agent] > issued[high][agent] ? each : high);
            double rise = answers[high][agent] - answers[low][agent];
            slopes[agent] = rise / (issued[high][agent] - issued[low][agent]);
            for (int each = 0; each < alike.Length; each++)
            {
                double offLine =
                    answers[each][agent] - answers[low][agent] - (slopes[agent] * (issued[each][agent] - issued[low][agent]));
                if (!(sign * rise > 0 && Exactness.Agrees(offLine, sign * rise)))
                    return null;
            }
        }
        return slopes;
    }

    /// <summary>Regresses each agent's new actions on its own interventions; its neighbors count as noise.</summary>
    /// <exception cref="DesignException">Too few rounds, or interventions that do not vary.</exception>
    public static Sensitivities Estimate(ProbeLog log, int maxDelay, int sign, CancellationToken cancel)
    {
        double[] strength = [.. Enumerable.Range(0, 1 + Math.Max(UnannouncedLag, 2 * maxDelay))
            .Select(lag => Moments(log, lag, sign, cancel).Average(sums => sums.IsUsable ? sums.Correlation : 0))];
        int[] lags = [.. Enumerable.Range(0, strength.Length).Where(lag => strength[lag] >= DirectShare * strength.Max())];
        if (!(strength.Max() > 0))
            throw TooLittle("The log does not show how the agents answer their interventions.");

        double[] values = new double[log.Names.Count];
        Sums[] last = [];
        foreach (int lag in lags)
        {
            last = Moments(log, lag, sign, cancel);
            for (int agent = 0; agent < values.Length; agent++)
                values[agent] += last[agent].IsUsable ? last[agent].SlopeAtMost(withError: lag == lags[0]) : 0;
        }

        // Among very many agents that revise by chance, a few hardly move; they get the lowest gain of any.
        int[] unknown = [.. Enumerable.Range(0, values.Length).Where(agent => !(values[agent] > 0))];
        if (unknown.Length > values.Length / 100)
            throw TooLittle($"The log does not show how agent '{log.Names[unknown[0]]}' answers its intervention.");
        double highest = values.Max();
        foreach (int agent in unknown)
            values[agent] = highest;
        return new(Vectors.Scaled(values, sign), lags[^1], last.Average(sums => sums.Count) / log.Rounds);
    }

    private static DesignException TooLittle(string cause) => new(DesignFailure.TooLittleData,
        $"{cause} Method diagonal needs about {DiagonalProbe.RandomRounds} rounds in which every intervention varies " +
        "at random, and more if agents seldom revise.");

    private static Sums[] Moments(ProbeLog log, int lag, int sign, CancellationToken cancel)
    {
        var sums = new Sums[log.Names.Count];
        foreach (Episode episode in log.Episodes)
        {
            for (int round = 0; round < episode.Rounds(); round++)
            {
                cancel.ThrowIfCancellationRequested();
                (double[] before, double[] after) = (episode.Actions[round], episode.Actions[round + 1]);
                double[]? issued = round < lag ? null : episode.Interventions[round - lag];
                for (int agent = 0; agent < sums.Length; agent++)
                {
                    if (after[agent] != before[agent])
                        sums[agent].Add(sign * issued?[agent] ?? 0, after[agent]);
                }
            }
        }
        return sums;
    }

    /// <summary>Running means and centered sums of an intervention u and an action x, by Welford's method.</summary>
    private struct Sums
    {
        private double meanU, meanX, uu, ux, xx;

        public int Count { get; private set; }

        public readonly bool IsUsable => Count >= LeastMoves && uu > 0 && xx > 0;

        public readonly double Correlation => ux / Math.Sqrt(uu * xx);

        /// <summary>The slope, and two standard errors as they would be if u explained nothing.</summary>
        public readonly double SlopeAtMost(bool withError) =>
            Math.Max(0, ux / uu) + (withError ? 2 * Math.Sqrt(xx / uu / Count) : 0);

        public void Add(double u, double x)
        {
            (double du, double dx) = (u - meanU, x - meanX);
            Count++;
            (meanU, meanX) = (meanU + (du / Count), meanX + (dx / Count));
            (uu, ux, xx) = (uu + (du * (u - meanU)), ux + (du * (x - meanX)), xx + (dx * (x - meanX)));
        }
    }
}
