using AgentsSim.Core.SelfTuning;

namespace AgentsSim.Core.Prices;

/// <summary>
/// Finds out whether the totals of some caps give away the actions of one or two agents, alone or by their differences. Pure.
/// </summary>
/// <param name="Agents">
/// The one or two agents that are singled out. None if some cap differs from a combination of the others by so little that
/// rounding hides whom the difference singles out.
/// </param>
/// <remarks>
/// Whoever has the totals has c·x for every c in the span of the weights. With an orthonormal basis V of that span, the most
/// that a unit vector in it can put on agents i and j is the larger eigenvalue of the Gram matrix of rows i and j of V. The
/// rows' squared lengths add up to the rank, so few agents are candidates, and the cost is that of the basis: caps² × agents.
/// </remarks>
public sealed record Exposure(int[] Agents)
{
    /// <summary>Agents are singled out if the norm of all others' weights is less than this share of theirs.</summary>
    public const double LeastCover = 0.01;

    private const double MostShare = 1 / (1 + (LeastCover * LeastCover));

    // Relative to a cap's largest weight. Below the first, for each cap, a difference is rounding. Up to the second it is too
    // small for its direction to be known.
    private const double RoundingPerCap = 1e-15;
    private const double SmallestClearDifference = 1e-10;

    /// <summary>Null if the totals single out nobody.</summary>
    /// <param name="weights">For each cap, the finite weights of all agents.</param>
    public static Exposure? Of(IReadOnlyList<double[]> weights)
    {
        if (weights.Count == 0)
            return null;
        if (OrthonormalBasis(weights) is not { } basis)
            return new([]);
        double[] shares = new double[weights[0].Length];
        foreach (double[] direction in basis)
        {
            for (int agent = 0; agent < shares.Length; agent++)
                shares[agent] += direction[agent] * direction[agent];
        }

        int alone = Array.FindIndex(shares, share => share > MostShare);
        if (alone >= 0)
            return new([alone]);

        // The eigenvalue is at most the sum of two shares, so one of a pair has over half of it.
        for (int agent = 0; agent < shares.Length; agent++)
        {
            int partner = shares[agent] > MostShare / 2 ? PartnerOf(agent, basis, shares) : -1;
            if (partner >= 0)
                return new([Math.Min(agent, partner), Math.Max(agent, partner)]);
        }
        return null;
    }

    /// <summary>Whom the totals single out once every agent that has a target is known to be on it.</summary>
    public static int[] BesideTargets(IEnumerable<double[]> weights, double[] target)
    {
        double[] OfTheRest(double[] row) => [.. row.Zip(target, (weight, action) => Targets.IsSet(action) ? 0 : weight)];
        return Of([.. weights.Select(OfTheRest)])?.Agents ?? [];
    }

    /// <summary>The cause and the fix, as full sentences.</summary>
    public string Describe(Func<int, string> nameOf)
    {
        if (Agents is [])
        {
            return "The weights of one cap are almost, but not quite, a combination of those of the others, so the difference " +
                "of their totals may give away a single agent. Make them exactly that combination, or clearly different.";
        }
        string who = Agents.Length == 1 ? "the action of agent" : "a weighted sum of the actions of just the agents";
        return $"The totals of the caps, alone or by their differences, give away {who} {Wording.List(Agents.Select(nameOf))}. " +
            "Every cap, and every difference between caps, must count at least three agents with weights of some size.";
    }

    private static int PartnerOf(int agent, List<double[]> basis, double[] shares)
    {
        double[] overlaps = new double[shares.Length];
        foreach (double[] direction in basis.Where(direction => direction[agent] != 0))
            Spans.AddUnfused(overlaps, direction[agent], direction);
        for (int other = 0; other < shares.Length; other++)
        {
            double half = (shares[agent] - shares[other]) / 2;
            double together = shares[other] + half + Math.Sqrt((half * half) + (overlaps[other] * overlaps[other]));
            if (other != agent && together > MostShare)
                return other;
        }
        return -1;
    }

    // Gram and Schmidt, with the largest remainder first, so that no cap magnifies the rounding of a small one. Null if a
    // remainder is neither rounding nor a clear difference.
    private static List<double[]>? OrthonormalBasis(IReadOnlyList<double[]> weights)
    {
        List<Remainder> remainders = [.. weights.Where(row => Spans.Largest(row) > 0).Select(Remainder.Of)];
        List<double[]> basis = [];
        while (remainders.MaxBy(each => each.Size) is { } next && next.Size > RoundingPerCap * weights.Count)
        {
            remainders.Remove(next);

            // A second pass removes what rounding left of the earlier directions.
            basis.ForEach(next.Remove);
            if (next.Size <= RoundingPerCap * weights.Count)
                continue;
            if (next.Size < SmallestClearDifference)
                return null;
            Spans.Scale(next.Values, 1 / Spans.Norm(next.Values));
            basis.Add(next.Values);
            remainders.ForEach(each => each.Remove(next.Values));
        }
        return basis;
    }

    /// <summary>What is left of a cap's weights, which are scaled so that the largest was from 1 to 2.</summary>
    private sealed class Remainder(double[] values)
    {
        public double[] Values => values;

        public double Size { get; private set; } = Spans.Largest(values);

        public static Remainder Of(double[] weights)
        {
            double[] scaled = [.. weights];
            Spans.Scale(scaled, Math.ScaleB(1, -Math.ILogB(Spans.Largest(weights))));
            return new(scaled);
        }

        public void Remove(double[] direction)
        {
            double overlap = Spans.Dot(values, direction);
            if (overlap == 0)
                return;
            Spans.Add(values, -overlap, direction);
            Size = Spans.Largest(values);
        }
    }
}
