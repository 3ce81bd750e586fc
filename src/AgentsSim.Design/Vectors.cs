namespace AgentsSim.Design;

/// <summary>Entry-by-entry arithmetic, which is never where the time goes.</summary>
internal static class Vectors
{
    public static double[] Of(int length, Func<int, double> entry)
    {
        var vector = new double[length];
        for (int i = 0; i < length; i++)
            vector[i] = entry(i);
        return vector;
    }

    public static double[] Sum(double[] a, double[] b) => Of(a.Length, i => a[i] + b[i]);

    public static double[] Difference(double[] a, double[] b) => Of(a.Length, i => a[i] - b[i]);

    public static double[] Scaled(double[] a, double factor) => Of(a.Length, i => a[i] * factor);

    public static double[] Reciprocals(double[] a) => Of(a.Length, i => 1 / a[i]);

    public static double Dot(double[] a, double[] b) => Spans.Dot(a, b);

    public static double[] Diagonal(MatrixView a) => Of(a.Rows, i => a[i, i]);

    public static double[] SquaredColumnNorms(MatrixView a) => Of(a.Columns, j => Spans.Dot(a.Column(j), a.Column(j)));

    /// <summary>|A|·x, with |A| the matrix of absolute values.</summary>
    public static double[] AbsoluteProduct(MatrixView a, double[] x)
    {
        var product = new double[a.Rows];
        MatrixView columns = a.RowStride == 1 ? a : a.Copy();
        for (int j = 0; j < a.Columns; j++)
            Spans.AddAbsolute(product, x[j], columns.Column(j));
        return product;
    }

    /// <summary>The least and the greatest that each entry is in any of the vectors.</summary>
    public static (double[] Low, double[] High) Ranges(int length, IEnumerable<double[]> vectors)
    {
        double[] low = Of(length, _ => double.PositiveInfinity), high = Scaled(low, -1);
        foreach (double[] vector in vectors)
            Spans.Widen(low, high, vector);
        return (low, high);
    }

    /// <summary>The least and the greatest of all entries, in at least one vector.</summary>
    public static (double Low, double High) Extremes(double[][] vectors)
    {
        (double[] low, double[] high) = Ranges(vectors[0].Length, vectors);
        return (low.Min(), high.Max());
    }
}
