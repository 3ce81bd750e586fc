using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace AgentsSim.Games.Eigenvalues;

/// <summary>The spectral radius of a block, by Arnoldi's method restarted from its leading Ritz vectors.</summary>
internal sealed class Arnoldi
{
    private const double Tolerance = 1e-11;

    // Effort is counted in multiplications, never in seconds, so that the answer is the same on every machine.
    private const double EffortLimit = 2e10;
    private const int RestartLimit = 2000;
    private const int LinksOfLargeBlock = 200_000;

    private readonly CyclicBlock block;
    private readonly int width;
    private readonly List<double[]> basis = [];
    private Matrix<double> projection;
    private long? exponent;

    private Arnoldi(CyclicBlock block)
    {
        this.block = block;
        // A wide basis separates crowded eigenvalues, and is exact for a small block; a narrow one saves memory.
        width = Math.Min(block.ClassSize, block.ClassSize <= 20_000 ? 64 : 20);
        projection = Matrix<double>.Build.Dense(width + 1, width);
        var start = new double[block.ClassSize];
        for (int i = 0; i < start.Length; i++)
            start[i] = block.HasOneSign ? 1 : new RandomKey(0).Unit(i) - 0.5;
        Spans.Scale(start, 1 / Spans.Norm(start));
        basis.Add(start);
    }

    public static RadiusEstimate RadiusOf(CyclicBlock block) => new Arnoldi(block).Run();

    private RadiusEstimate Run()
    {
        double effortPerRestart = width * ((4.0 * block.Links) + (2.0 * width * block.ClassSize) + (100.0 * width * width));
        for (int restart = 1; ;)
        {
            // A step on a large block costs far more than looking whether it was the last one needed.
            int size = Extend(upTo: block.Links > LinksOfLargeBlock ? basis.Count : width);
            Evd<double> ritz = projection.SubMatrix(0, size, 0, size).Evd(Symmetricity.Asymmetric);
            int[] leading = [.. Enumerable.Range(0, size).OrderByDescending(i => Rank(ritz.EigenValues[i]))];
            double largest = ritz.EigenValues[leading[0]].Magnitude;
            bool accurate = basis.Count == size || Residual(ritz, leading[0], size) <= Tolerance * largest;
            if (accurate || (size == width && restart++ >= Math.Min(RestartLimit, EffortLimit / effortPerRestart)))
                return new(Math.Min(Root(largest), block.Bound), accurate);
            if (size == width)
                Restart(RealBasis(ritz, leading.Take(width / 3)));
        }
    }

    private double Rank(Complex value) => block.HasOneSign ? value.Real : value.Magnitude;

    private double Root(double eigenvalue)
    {
        (long whole, long rest) = Math.DivRem(exponent ?? 0, block.Period);
        return Math.ScaleB(Math.Pow(eigenvalue, 1.0 / block.Period) * Math.Pow(2, (double)rest / block.Period), (int)whole);
    }

    /// <summary>Grows the basis and returns the size of the projection. An invariant basis gets no further vector.</summary>
    private int Extend(int upTo)
    {
        for (int column = basis.Count - 1; column < upTo; column++)
        {
            var next = new double[block.ClassSize];
            long scale = block.ApplyPeriod(basis[column], next);
            exponent ??= scale;
            Spans.Scale(next, Math.ScaleB(1, (int)Math.Clamp(scale - exponent.Value, -400, 400)));
            double before = Spans.Norm(next);
            // The second pass removes what rounding left of the first.
            for (int step = 0; step < 2 * basis.Count; step++)
            {
                double overlap = Spans.Dot(basis[step % basis.Count], next);
                projection[step % basis.Count, column] += overlap;
                Spans.Add(next, -overlap, basis[step % basis.Count]);
            }
            double rest = projection[column + 1, column] = Spans.Norm(next);
            if (rest <= 1e-13 * before || basis.Count == block.ClassSize)
                return column + 1;
            Spans.Scale(next, 1 / rest);
            basis.Add(next);
        }
        return upTo;
    }

    private double Residual(Evd<double> ritz, int index, int size) =>
        projection[size, size - 1] * RealBasis(ritz, [index]).Row(size - 1).L2Norm();

    // A complex pair is stored as two neighboring real columns, which must be kept together.
    private static Matrix<double> RealBasis(Evd<double> ritz, IEnumerable<int> indices)
    {
        IEnumerable<int> columns = indices.SelectMany(i => new[] { i, i + Math.Sign(ritz.EigenValues[i].Imaginary) }).Distinct();
        return Matrix<double>.Build.DenseOfColumnVectors(columns.Select(ritz.EigenVectors.Column)).QR(QRMethod.Thin).Q;
    }

    private void Restart(Matrix<double> kept)
    {
        List<double[]> rotated = [];
        for (int column = 0; column < kept.ColumnCount; column++)
        {
            rotated.Add(new double[block.ClassSize]);
            for (int row = 0; row < width; row++)
                Spans.Add(rotated[column], kept[row, column], basis[row]);
        }
        basis.RemoveRange(0, width);
        basis.InsertRange(0, rotated);

        Matrix<double> moved = projection * kept;
        projection = Matrix<double>.Build.Dense(width + 1, width);
        projection.SetSubMatrix(0, 0, kept.TransposeThisAndMultiply(moved.RemoveRow(width)));
        projection.SetRow(kept.ColumnCount, 0, kept.ColumnCount, moved.Row(width));
    }
}
