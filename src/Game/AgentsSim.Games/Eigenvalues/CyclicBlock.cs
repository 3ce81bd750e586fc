namespace AgentsSim.Games.Eigenvalues;

/// <summary>
/// One strongly connected block A of a matrix. If the lengths of all its cycles are multiples of h, its agents fall
/// into h classes, each of which hears only the next, and its h largest eigenvalues tie in size, which stalls any
/// iteration. Aʰ on one class has no such tie, and applying it takes just one pass over the links.
/// </summary>
internal sealed class CyclicBlock
{
    private const int RowsPerPiece = 1 << 15;

    // A scattered read takes about as long as this many operations in the multiply kernel.
    private const double OperationsPerLink = 50;

    private readonly Network links;
    private readonly int[] classStarts;
    private readonly double[] values;

    /// <param name="network">The whole matrix.</param>
    /// <param name="roots">Each agent's component.</param>
    /// <param name="root">The component to take.</param>
    /// <param name="scratch">An entry per agent, all −1 at first, and shared by all the blocks of a matrix.</param>
    public CyclicBlock(Network network, int[] roots, int root, int[] scratch)
    {
        (List<int> members, int period, int count) = Explore(network, roots, root, depth: scratch);
        classStarts = new int[period + 1];
        foreach (int member in members)
            classStarts[(scratch[member] % period) + 1]++;
        for (int each = 0; each < period; each++)
            classStarts[each + 1] += classStarts[each];
        int[] next = [.. classStarts], ordered = new int[members.Count], position = scratch;
        foreach (int member in members)
            ordered[position[member] = next[scratch[member] % period]++] = member;

        links = new([], new int[ordered.Length + 1], new int[count], new double[count]);
        for (int row = 0, slot = 0; row < ordered.Length; row++)
        {
            int agent = ordered[row];
            for (int link = network.RowStarts[agent]; link < network.RowStarts[agent + 1]; link++)
            {
                if (roots[network.Sources[link]] == root)
                    (links.Sources[slot], links.Weights[slot++]) = (position[network.Sources[link]], network.Weights[link]);
            }
            links.RowStarts[row + 1] = slot;
            Bound = Math.Max(Bound, RowSum(row));
        }
        HasOneSign = Array.TrueForAll(links.Weights, weight => weight >= 0)
            || Array.TrueForAll(links.Weights, weight => weight <= 0);
        if (HasOneSign && Array.Exists(links.Weights, weight => weight < 0))
            Spans.Scale(links.Weights, -1);
        values = new double[ordered.Length];
    }

    public int Period => classStarts.Length - 1;

    public int ClassSize => classStarts[1];

    public int Links => links.Links;

    /// <summary>The largest absolute row sum, which no eigenvalue exceeds.</summary>
    public double Bound { get; }

    /// <summary>Whether the block is kept as a non-negative matrix, whose radius is itself an eigenvalue.</summary>
    public bool HasOneSign { get; }

    /// <summary>Sets result · 2ᵉ = Aʰ · vector and returns e: a product around a long cycle would overflow.</summary>
    public long ApplyPeriod(double[] vector, double[] result)
    {
        long exponent = 0;
        vector.CopyTo(values, 0);
        for (int each = Period - 1; each >= 0; each--)
        {
            (double[] into, int offset) = each == 0 ? (result, 0) : (values, classStarts[each]);
            Span<double> rows = into.AsSpan(offset, classStarts[each + 1] - classStarts[each]);
            if (rows.Length <= RowsPerPiece)
                Multiply(classStarts[each], rows);
            else
                MultiplyInPieces(classStarts[each], into.AsMemory(offset, rows.Length));
            double largest = Spans.Largest(rows);
            int shift = double.IsNormal(largest) ? Math.ILogB(largest) : 0;
            Spans.Scale(rows, Math.ScaleB(1, -shift));
            exponent += shift;
        }
        return exponent;
    }

    private void Multiply(int firstRow, Span<double> rows)
    {
        for (int row = 0; row < rows.Length; row++)
            rows[row] = links.Aggregate(firstRow + row, values);
    }

    // Each row is summed by one thread in link order, so the result is the same on any number of them.
    private void MultiplyInPieces(int firstRow, Memory<double> rows) =>
        Workers.Run((rows.Length + RowsPerPiece - 1) / RowsPerPiece, Workers.For(OperationsPerLink * Links / Period), piece =>
        {
            int start = piece * RowsPerPiece;
            Multiply(firstRow + start, rows.Span.Slice(start, Math.Min(RowsPerPiece, rows.Length - start)));
        });

    // Breadth first. The period is the greatest common divisor of how far each link is from going one level down.
    private static (List<int> Members, int Period, int Links) Explore(Network network, int[] roots, int root, int[] depth)
    {
        List<int> members = [root];
        int period = 0, count = 0;
        depth[root] = 0;
        for (int next = 0; next < members.Count; next++)
        {
            foreach (int source in network.SourcesOf(members[next]))
            {
                if (roots[source] != root)
                    continue;
                count++;
                if (depth[source] < 0)
                {
                    depth[source] = depth[members[next]] + 1;
                    members.Add(source);
                }
                for (int slack = depth[members[next]] + 1 - depth[source]; slack != 0 && period != 1;)
                    (period, slack) = (slack, period % slack);
            }
        }
        return (members, Math.Max(period, 1), count);
    }

    private double RowSum(int row)
    {
        double sum = 0;
        foreach (double weight in links.WeightsOf(row))
            sum += Math.Abs(weight);
        return sum;
    }
}
