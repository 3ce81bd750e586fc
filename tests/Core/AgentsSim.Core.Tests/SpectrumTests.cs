using AgentsSim.Core.Numerics;
using AgentsSim.Core.Numerics.Kernels;
using MathNet.Numerics.LinearAlgebra;

namespace AgentsSim.Core.Tests;

public class SpectrumTests
{
    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 1e-200)]
    [InlineData(3, 1e-310)]
    [InlineData(9, 1e200)]
    [InlineData(60, 1)]
    public void The_extreme_eigenvalues_agree_with_MathNet(int size, double scale)
    {
        Matrix<double> a = Sample.Matrix(size, size);
        a += a.Transpose();
        double[] expected = [.. a.Evd().EigenValues.Select(value => value.Real)];
        Assert.Equal(expected.Min(), Spectrum.Least(scale * a.LowerTriangle()) / scale, 1e-12);
        Assert.Equal(expected.Max(), Spectrum.Greatest(scale * a) / scale, 1e-12);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 2)]
    [InlineData(41, 41)]
    [InlineData(41, 3)]
    [InlineData(291, 291)]
    [InlineData(258, 3)]
    public void The_decomposition_rebuilds_the_matrix_also_with_repeated_eigenvalues(int size, int rank)
    {
        Matrix<double> a = Dense.Gram(Sample.Matrix(rank, size)) - Sample.Identity(size);
        (double[] values, MatrixView vectors) = Spectrum.Decompose(a);
        Sample.AssertClose(Sample.Identity(size), Dense.Gram(vectors));
        Sample.AssertClose(a, Dense.Multiply(vectors, Dense.ScaleRows(values, vectors.T)));
    }

    [Fact]
    public void A_large_matrix_has_the_same_eigenvalues_on_any_number_of_threads()
    {
        // The second difference of a path has known eigenvalues; a rotation makes it dense.
        const int Size = 901;
        MatrixView path = CreateMatrix.Dense(Size, Size, (i, j) => i == j ? 2.0 : Math.Abs(i - j) == 1 ? -1 : 0);
        QrFactor rotation = QrFactor.Of(Sample.Matrix(Size, 3));
        rotation.ApplyQ(path);
        rotation.ApplyQ(path.T);
        (double Least, double Greatest) alone = default, shared = default;
        Workers.With(1, () => alone = Spectrum.Extremes(path));
        Workers.With(3, () => shared = Spectrum.Extremes(path));

        Assert.Equal(alone, shared);
        Assert.Equal(2 - 2 * Math.Cos(Math.PI / (Size + 1)), alone.Least, 1e-13);
        Assert.Equal(2 + 2 * Math.Cos(Math.PI / (Size + 1)), alone.Greatest, 1e-13);
    }

    [Fact]
    public void Modes_are_split_at_a_circle_unless_one_lies_on_it()
    {
        Matrix<double> a = Sample.Matrix(12, 12);
        InvariantSubspace split = InvariantSubspace.Split(a, 1.5);
        Assert.Equal(a.Evd().EigenValues.Count(value => value.Magnitude > 1.5), split.Outer.Columns);
        Assert.InRange(Spectrum.Radius(Dense.Multiply(split.Inner.T, a, split.Inner)), 0.1, 1.5);
        Assert.InRange(Dense.Multiply(split.Outer.T, a, split.Inner).FrobeniusNorm(), 0, 1e-11);
        Assert.Null(InvariantSubspace.Split(new MatrixView([0, 1, -1, 0], 2, 2), 1));
    }

    [Fact]
    public void Stein_needs_only_the_product_of_the_radii_below_one()
    {
        Matrix<double> a = Sample.Matrix(6, 6), b = Sample.Matrix(4, 4), q = Sample.Matrix(6, 4);
        (a, b) = (a * 0.8 / Spectrum.Radius(a), b * 1.1 / Spectrum.Radius(b));
        Matrix<double> x = MatrixEquations.Stein(a, b, q);
        Sample.AssertClose(x, a * x * b.Transpose() + q);
        Assert.Null(MatrixEquations.Stein(1.2 * a, b, q));
    }

    [Fact]
    public void Zero_diagonal_and_broken_matrices_have_an_answer()
    {
        Assert.Equal(0, Spectrum.Least(MatrixView.Zeros(4, 4)));
        Assert.Equal(3e-322, Spectrum.Least(MatrixView.Identity(4, 3e-322)));
        Assert.Equal(3, Spectrum.Least(MatrixView.Identity(4, 3)), 1e-14);
        Assert.Equal(double.NaN, Spectrum.Least(MatrixView.Identity(4, double.NaN)));
        Assert.Equal(double.NaN, Spectrum.Radius(MatrixView.Identity(4, double.PositiveInfinity)));
    }

    [Fact]
    public void The_radius_is_right_for_complex_defective_and_nilpotent_matrices()
    {
        Matrix<double> a = Sample.Matrix(30, 30);
        Assert.Equal(a.Evd().EigenValues.Max(value => value.Magnitude), Spectrum.Radius(a), 1e-10);
        Assert.Equal(0.5, Spectrum.Radius(new MatrixView([0.5, 0, 100, 0.5], 2, 2)), 1e-10);
        Assert.Equal(0, Spectrum.Radius(a.StrictlyUpperTriangle()));
    }

    [Fact]
    public void Lyapunov_solves_a_stable_system_and_refuses_another()
    {
        Matrix<double> a = Sample.Matrix(20, 20), q = Sample.Definite(20);
        a *= 0.99 / Spectrum.Radius(a);
        Matrix<double> x = MatrixEquations.Lyapunov(a, q);
        Sample.AssertClose(x, a * x * a.Transpose() + q);
        Assert.Null(MatrixEquations.Lyapunov(1.02 * a, q));
        Assert.Null(MatrixEquations.Lyapunov(Sample.Identity(20), q));
    }

    [Fact]
    public void Riccati_stabilizes_an_unstable_system_and_refuses_one_without_inputs()
    {
        Matrix<double> a = 0.6 * Sample.Matrix(20, 20), b = Sample.Matrix(20, 7), q = Sample.Definite(20), r = Sample.Definite(7);
        (Matrix<double> cost, Matrix<double> gain) = MatrixEquations.Riccati(a, b, q, r);
        Matrix<double> closed = a + b * gain;
        Assert.True(Spectrum.Radius(a) > 1 && Spectrum.Radius(closed) < 1);
        Sample.AssertClose(cost, closed.Transpose() * cost * closed + gain.Transpose() * r * gain + q);
        Sample.AssertClose(r * gain, -b.Transpose() * cost * closed, 1e-9);
        Assert.Null(MatrixEquations.Riccati(a, 0 * b, q, r));
    }

    [Theory]
    [InlineData(1.01, 1.05e-16)]
    [InlineData(-1.001, 1.1e-16)]
    public async Task Eigenvalues_closer_than_their_last_digit_are_found(double value, double coupling)
    {
        var a = new MatrixView([value, coupling, coupling, value], 2, 2);

        (double[] values, _) = await Task.Run(() => Spectrum.Decompose(a)).WaitAsync(TimeSpan.FromMinutes(1));

        Assert.All(values, found => Assert.Equal(value, found, 1e-15));
    }
}
