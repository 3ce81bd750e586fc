using AgentsSim.Core.Numerics;
using AgentsSim.Core.Numerics.Kernels;
using MathNet.Numerics.LinearAlgebra;

namespace AgentsSim.Core.Tests;

public class ProductTests
{
    [Fact]
    public void A_sparse_matrix_is_never_made_dense_in_passing() => Assert.All(
        [CreateMatrix.SparseIdentity<double>(3), CreateMatrix.DiagonalIdentity<double>(3)],
        matrix => Assert.Throws<InvalidOperationException>(() => (MatrixView)matrix));

    [Fact]
    public void Every_path_gives_the_same_right_bits_and_stays_inside_its_block()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 64; trial++)
        {
            (int rows, int columns, int depth) = (random.Next(1, 70), random.Next(1, 40), random.Next(1, 300));
            int flips = trial % 8;
            static MatrixView Inner(int rows, int columns, bool flip) => flip
                ? Sample.Matrix(columns + 3, rows + 2).Block(2, columns, 1, rows).T
                : Sample.Matrix(rows + 2, columns + 3).Block(1, rows, 2, columns);
            MatrixView a = Inner(rows, depth, (flips & 1) > 0), b = Inner(depth, columns, (flips & 2) > 0);
            MatrixView expected = Inner(rows, columns, flips > 3);
            ((MatrixView)(expected.ToMatrix() - 0.3 * a.ToMatrix() * b.ToMatrix())).CopyTo(expected);

            double[] first = null;
            foreach (VectorPath path in Enum.GetValues<VectorPath>())
            {
                MatrixView c = Inner(rows, columns, flips > 3);
                Product.Add(c, -0.3, a, b, path);
                Sample.AssertClose(MatrixView.OfColumn(expected.Data), MatrixView.OfColumn(c.Data));
                Assert.Equal(first ??= c.Data, c.Data);
            }
        }
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(double.PositiveInfinity)]
    [InlineData(double.NaN)]
    public void Skipping_zeros_changes_no_bit_and_hides_no_infinity(double entry)
    {
        // A band that leaves whole strips empty, times a triangle. One of the band's zeros meets the entry.
        Matrix<double> a = Sample.Matrix(70, 300).MapIndexed((i, k, value) => i < 40 && Math.Abs(7 * i - k) < 30 ? value : 0);
        Matrix<double> b = Sample.Matrix(300, 45).MapIndexed((k, j, value) => k >= 6 * j ? value : -0.0);
        b[290, 3] = entry;
        double Sum(int i, int j, int first, int end) =>
            Enumerable.Range(first, end - first).Aggregate(0.0, (sum, k) => double.MultiplyAddEstimate(a[i, k], b[k, j], sum));
        static long Bits(double value) => double.IsNaN(value) ? -1 : BitConverter.DoubleToInt64Bits(value);
        Matrix<double> expected = CreateMatrix.Dense(70, 45, (i, j) => -0.0 + Sum(i, j, 0, 256) + Sum(i, j, 256, 300));

        foreach (VectorPath path in Enum.GetValues<VectorPath>())
        {
            Matrix<double> c = CreateMatrix.Dense(70, 45, (_, _) => -0.0);
            Product.Add(c, 1, a, b, path);
            Assert.Equal(expected.Enumerate().Select(Bits), c.Enumerate().Select(Bits));
        }
    }

    [Theory]
    [InlineData(1, 9)]
    [InlineData(37, 70)]
    [InlineData(450, 501)]
    public void A_block_is_copied_to_or_from_its_transpose(int rows, int columns)
    {
        Matrix<double> a = Sample.Matrix(rows + 3, columns + 1), target = CreateMatrix.Dense<double>(columns, rows);
        a.Block(2, rows, 1, columns).CopyTo(target.T());

        Assert.True(a.SubMatrix(2, rows, 1, columns).Transpose().Equals(target));
        Assert.True(a.Transpose().Equals(a.T().ToMatrix()));
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(3, 25)]
    [InlineData(270, 301)]
    public void The_Gram_matrix_is_right_and_exactly_symmetric(int rows, int columns)
    {
        Matrix<double> a = Sample.Matrix(rows, columns), gram = Dense.Gram(a);
        Sample.AssertClose(a.Transpose() * a, gram);
        Assert.True(gram.IsSymmetric());
    }

    [Fact]
    public void A_product_wider_than_one_block_is_right()
    {
        Matrix<double> a = Sample.Matrix(5, 3), b = Sample.Matrix(3, 4200);
        Sample.AssertClose(a * b, Dense.Multiply(a, b));
    }

    [Fact]
    public void A_vector_is_multiplied_by_a_matrix_or_its_transpose()
    {
        Matrix<double> a = Sample.Matrix(19, 19), x = Sample.Matrix(19, 1);
        Sample.AssertClose(a * x, MatrixView.OfColumn(Dense.Multiply(a, x.AsColumnMajorArray())));
        Sample.AssertClose(a.Transpose() * x, MatrixView.OfColumn(Dense.Multiply(a.T(), x.AsColumnMajorArray())));
    }

    [Fact]
    public void Vector_operations_give_the_bits_of_plain_loops()
    {
        double[] x = Sample.Matrix(11, 1).AsColumnMajorArray(), y = Sample.Matrix(11, 1, seed: 2).AsColumnMajorArray();
        double[] sum = [.. y], absolute = [.. y], low = [.. y], high = [.. y];
        Spans.AddUnfused(sum, 0.3, x);
        Spans.AddAbsolute(absolute, 0.3, x);
        Spans.Widen(low, high, x);

        Assert.Equal(x.Zip(y, (a, b) => b + 0.3 * a), sum);
        Assert.Equal(x.Zip(y, (a, b) => b + 0.3 * Math.Abs(a)), absolute);
        Assert.Equal(x.Zip(y, Math.Min), low);
        Assert.Equal(x.Zip(y, Math.Max), high);
        Assert.Equal(x.Max(Math.Abs), Spans.Largest(x));
        Assert.Equal(double.NaN, Spans.Largest([1, double.NaN, double.NegativeInfinity, 2, 3]));
    }

    [Fact]
    public void Sizes_that_disagree_are_refused()
    {
        Assert.Throws<ArgumentException>(() => Dense.Multiply(Sample.Matrix(2, 3), Sample.Matrix(2, 3)));
        Assert.Throws<ArgumentOutOfRangeException>(() => Sample.Matrix(2, 3).Block(1, 2, 0, 1));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(7)]
    public void No_result_depends_on_the_number_of_threads(int threads)
    {
        Matrix<double> a = Sample.Matrix(530, 410), b = Sample.Matrix(530, 301);
        double[] Results(int processors)
        {
            double[] all = null;
            Workers.With(processors, () =>
            {
                Matrix<double> gram = Dense.Gram(a), fit = QrFactor.Of(a).Solve(b);
                Matrix<double>[] results = [gram, fit, CholeskyFactor.Of(gram).Inverse(), LuFactor.Of(gram).Solve(fit)];
                all = [.. results.SelectMany(result => result.AsColumnMajorArray())];
            });
            return all;
        }
        Assert.True(Results(1).AsSpan().SequenceEqual(Results(threads)));
    }
}
