using MathNet.Numerics.LinearAlgebra;

namespace AgentsSim.Numerics.Tests;

public class SpectrumTests
{
    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 1e-200)]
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

    [Fact]
    public void Zero_diagonal_and_broken_matrices_have_an_answer()
    {
        Assert.Equal(0, Spectrum.Least(MatrixView.Zeros(4, 4)));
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
}
