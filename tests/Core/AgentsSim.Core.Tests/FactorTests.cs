using AgentsSim.Core.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace AgentsSim.Core.Tests;

public class FactorTests
{
    public static TheoryData<int> Sizes => [1, 2, 11, 13, 33, 49, 150, 301];

    [Theory]
    [MemberData(nameof(Sizes))]
    public void Cholesky_factors_solves_and_inverts(int size)
    {
        Matrix<double> a = Sample.Definite(size), b = Sample.Matrix(size, 19);
        CholeskyFactor factor = CholeskyFactor.Of(a.LowerTriangle());
        Sample.AssertClose(a, Dense.Multiply(factor.Lower, factor.Lower.T));
        Sample.AssertClose(b, a * factor.Solve(b));
        Sample.AssertClose(b.Block(0, size, 0, 1), Dense.Multiply(a, MatrixView.OfColumn(factor.Solve(b.Column(0).ToArray()))));
        Sample.AssertClose(Sample.Identity(size), Dense.Multiply(a, factor.Inverse()));
    }

    [Theory]
    [InlineData(-1e-3)]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void Cholesky_refuses_what_is_not_positive_definite(double last)
    {
        Matrix<double> a = Sample.Identity(70);
        a[69, 69] = last;
        Assert.Null(CholeskyFactor.Of(a));
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void Lu_solves_with_pivoting(int size)
    {
        Matrix<double> a = Sample.Matrix(size, size), b = Sample.Matrix(size, 5);
        a[0, 0] = size > 1 ? 0 : 2;
        LuFactor lu = LuFactor.Of(a);
        Sample.AssertClose(b, a * lu.Solve(b), 1e-9);
        Sample.AssertClose(b.Block(0, size, 0, 1), Dense.Multiply(a, MatrixView.OfColumn(lu.Solve(b.Column(0).ToArray()))), 1e-9);
        Sample.AssertClose(Sample.Identity(size), Dense.Multiply(a, lu.Inverse()), 1e-9);
    }

    [Fact]
    public void Lu_refuses_a_singular_matrix() => Assert.Null(LuFactor.Of(CreateMatrix.Dense(20, 20, 1.0)));

    [Theory]
    [MemberData(nameof(Sizes))]
    public void Qr_gives_least_squares_solutions(int size)
    {
        Matrix<double> a = Sample.Matrix(size + 9, size), b = Sample.Matrix(size + 9, 4);
        QrFactor qr = QrFactor.Of(a);
        CholeskyFactor normal = CholeskyFactor.Of(Dense.Gram(a));
        Sample.AssertClose(Dense.Gram(a), Dense.Gram(qr.R));
        Sample.AssertClose(normal.Solve(a.Transpose() * b), qr.Solve(b), 1e-9);

        Matrix<double> rebuilt = qr.R.ToMatrix().Stack(CreateMatrix.Dense<double>(9, size));
        qr.ApplyQ(rebuilt);
        Sample.AssertClose(a, rebuilt, 1e-9);
    }

    [Theory]
    [InlineData(1e-200)]
    [InlineData(1e200)]
    public void Qr_copes_with_extreme_scales(double scale)
    {
        Matrix<double> a = Sample.Matrix(30, 30), x = Sample.Matrix(30, 2);
        Sample.AssertClose(x, QrFactor.Of(scale * a).Solve(scale * a * x), 1e-10);
    }
}
