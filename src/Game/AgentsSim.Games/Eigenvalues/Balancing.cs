namespace AgentsSim.Games.Eigenvalues;

/// <summary>
/// Rescales the agents' units, which leaves the eigenvalues as they are, so that mutual links weigh the same both ways.
/// Without it, rounding alone moves the eigenvalues of a long chain that is stronger in one direction.
/// </summary>
internal static class Balancing
{
    /// <summary>Each component is rescaled only if that lowers its sum of squares, and so brings it closer to normal.</summary>
    public static Network Balanced(Network matrix, int[] roots)
    {
        double[] logUnit = LogUnits(matrix);
        if (Array.TrueForAll(logUnit, unit => unit == 0))
            return matrix;
        double[] weights = new double[matrix.Links], gain = new double[matrix.Agents];
        double largest = Spans.Largest(matrix.Weights);
        for (int agent = 0; agent < matrix.Agents; agent++)
        {
            for (int link = matrix.RowStarts[agent]; link < matrix.RowStarts[agent + 1]; link++)
            {
                if (roots[matrix.Sources[link]] != roots[agent])
                    continue;
                weights[link] = matrix.Weights[link] * Math.Exp(logUnit[matrix.Sources[link]] - logUnit[agent]);
                (double before, double after) = (matrix.Weights[link] / largest, weights[link] / largest);
                gain[roots[agent]] += (before * before) - (after * after);
            }
        }
        for (int agent = 0; agent < matrix.Agents; agent++)
        {
            if (!(gain[roots[agent]] > 0))
                matrix.WeightsOf(agent).CopyTo(weights.AsSpan(matrix.RowStarts[agent]));
        }
        return matrix with { Weights = weights };
    }

    // Along a spanning forest of the mutual links.
    private static double[] LogUnits(Network matrix)
    {
        var logUnit = new double[matrix.Agents];
        var reached = new bool[matrix.Agents];
        ulong[] mayHear = Signatures(matrix);
        Queue<int> waiting = new();
        for (int start = 0; start < matrix.Agents; start++)
        {
            if (!reached[start])
                waiting.Enqueue(start);
            reached[start] = true;
            while (waiting.TryDequeue(out int agent))
            {
                for (int link = matrix.RowStarts[agent]; link < matrix.RowStarts[agent + 1]; link++)
                {
                    int source = matrix.Sources[link];
                    if (reached[source] || (mayHear[source] & (1UL << agent)) == 0)
                        continue;
                    if (matrix.SourcesOf(source).BinarySearch(agent) is not (>= 0 and int back))
                        continue;
                    double step = Math.Log(Math.Abs(matrix.WeightsOf(source)[back] / matrix.Weights[link])) / 2;
                    (reached[source], logUnit[source]) = (true, logUnit[agent] + (double.IsFinite(step) ? step : 0));
                    waiting.Enqueue(source);
                }
            }
        }
        return logUnit;
    }

    // A bit for each of an agent's sources, modulo 64. It rules out most links back without a search in a distant row.
    private static ulong[] Signatures(Network matrix)
    {
        var signatures = new ulong[matrix.Agents];
        for (int agent = 0; agent < matrix.Agents; agent++)
        {
            foreach (int source in matrix.SourcesOf(agent))
                signatures[agent] |= 1UL << source;
        }
        return signatures;
    }
}
