namespace AgentsSim.Core.Numerics.Sdp.Cones;

/// <summary>The sparse symmetric matrices Eᵢ of one block, and the dense things that are made from them.</summary>
internal sealed class SparseMatrices
{
    // A step that gathers scattered entries takes about as long as this many operations in the multiply kernel.
    private const int GatherCost = 60;

    // Eᵢ = Σ Value · (e_Row e_Columnᵀ + e_Column e_Rowᵀ), so a diagonal entry is held as its half.
    private readonly SdpEntry[] terms;

    // The terms of each matrix that is present, but for E₀, and how many rows they touch.
    private readonly List<(int Start, int End, int Rows)> runs = [];
    private readonly int size;
    private readonly double schurCost;

    public SparseMatrices(SdpEntry[] entries, int size)
    {
        this.size = size;
        terms = Array.ConvertAll(entries, entry => entry.Row == entry.Column ? entry with { Value = entry.Value / 2 } : entry);
        for (int start = 0, end; start < terms.Length; start = end)
        {
            int rows = 1;
            for (end = start + 1; end < terms.Length && terms[end].Matrix == terms[start].Matrix; end++)
                rows += terms[end].Row == terms[end - 1].Row ? 0 : 1;
            if (terms[start].Matrix == 0)
                continue;
            runs.Add((start, end, rows));
            schurCost += Math.Min(PairwiseCost(runs.Count - 1), DenseCost(runs.Count - 1));
        }
    }

    /// <summary>Σ wᵢEᵢ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public MatrixView Sum(double[] weights)
    {
        MatrixView sum = MatrixView.Zeros(size, size);
        foreach ((int matrix, int p, int q, double value) in terms)
        {
            sum[q, p] += weights[matrix] * value;
            sum[p, q] += weights[matrix] * value;
        }
        return sum;
    }

    /// <summary>Adds each Eᵢ•Y, given Y's lower triangle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddProducts(MatrixView lower, double[] products)
    {
        foreach ((int matrix, int p, int q, double value) in terms)
            products[matrix] += 2 * value * lower[q, p];
    }

    /// <summary>Adds trace(EᵢWEⱼW) to the lower triangle, each column in the way that is cheaper for its Eᵢ.</summary>
    public void AddSchur(MatrixView w, MatrixView schur, CancellationToken cancel) => ForEachRun(schurCost, (run, scratch) =>
    {
        Span<double> column = schur.Column(terms[runs[run].Start].Matrix - 1);
        if (PairwiseCost(run) < DenseCost(run))
            AddPairwise(run, w, column);
        else
            AddGathered(run, Congruence(run, w, scratch), column);
    }, cancel);

    /// <summary>Hands over each i from 1 with the lower triangle of UEᵢUᵀ, perhaps on several threads.</summary>
    public void ForEachCongruence(MatrixView u, Action<int, MatrixView> use, CancellationToken cancel) => ForEachRun(
        (double)GatherCost * runs.Count * u.Rows * u.Rows,
        (run, scratch) => use(terms[runs[run].Start].Matrix, Congruence(run, u, scratch)),
        cancel);

    private void ForEachRun(double operations, Action<int, double[]> work, CancellationToken cancel)
    {
        int threads = Workers.For(operations);
        Workers.Run(threads, threads, thread =>
        {
            double[] scratch = GC.AllocateUninitializedArray<double>(4 * size * size);
            for (int run = thread; run < runs.Count && !cancel.IsCancellationRequested; run += threads)
                work(run, scratch);
        });
        cancel.ThrowIfCancellationRequested();
    }

    private double PairwiseCost(int run) =>
        (double)GatherCost * (runs[run].End - runs[run].Start) * (terms.Length - runs[run].Start);

    private double DenseCost(int run)
    {
        (int start, int end, int rows) = runs[run];
        double product = (2.0 * rows + 20) * size * size, factors = (10.0 * size + 200) * (end - start);
        return product + factors + GatherCost * (terms.Length - start + 300.0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddPairwise(int run, in MatrixView w, Span<double> column)
    {
        (int start, int end, _) = runs[run];
        foreach ((_, int p, int q, double value) in terms.AsSpan(start, end - start))
        {
            ReadOnlySpan<double> wp = w.Column(p), wq = w.Column(q);
            double weight = 2 * value;
            foreach (ref readonly SdpEntry other in terms.AsSpan(start))
            {
                double pair = wp[other.Row] * wq[other.Column] + wp[other.Column] * wq[other.Row];
                column[other.Matrix - 1] += weight * other.Value * pair;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddGathered(int run, in MatrixView lower, Span<double> column)
    {
        for (int k = runs[run].Start; k < terms.Length;)
        {
            int matrix = terms[k].Matrix;
            double sum = 0;
            for (; k < terms.Length && terms[k].Matrix == matrix; k++)
                sum += terms[k].Value * lower[terms[k].Column, terms[k].Row];
            column[matrix - 1] += 2 * sum;
        }
    }

    /// <summary>The lower triangle of UEᵢUᵀ as LRᵀ + RLᵀ, where L and R have a column for each row that Eᵢ touches.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private MatrixView Congruence(int run, in MatrixView u, double[] scratch)
    {
        (int start, int end, int rows) = runs[run];
        Array.Clear(scratch, 0, u.Rows * (u.Rows + 3 * rows));
        MatrixView result = new(scratch, u.Rows, u.Rows), sides = new(scratch, u.Rows, 3 * rows, u.Rows * u.Rows);
        for (int k = start, column = -1; k < end; k++)
        {
            if (k == start || terms[k].Row != terms[k - 1].Row)
                u.Column(terms[k].Row).CopyTo(sides.Column(++column));
            Spans.Add(sides.Column(rows + column), terms[k].Value, u.Column(terms[k].Column));
        }
        // The columns now read L, R, L, which holds both [L R] and [R L].
        sides.ColumnRange(0, rows).CopyTo(sides.ColumnRange(2 * rows, rows));
        Product.AddLower(result, 1, sides.ColumnRange(0, 2 * rows), sides.ColumnRange(rows, 2 * rows).T);
        return result;
    }
}
