using AgentsSim.Core.Numerics;
using AgentsSim.Core.Numerics.Kernels;
using MathNet.Numerics.LinearAlgebra;

namespace AgentsSim.Core.Tests;

/// <summary>Seeded matrices, and comparisons with MathNet's own slow arithmetic.</summary>
internal static class Sample
{
    public static Matrix<double> Matrix(int rows, int columns, int seed = 1)
    {
        var random = new Random(seed + 31 * rows + columns);
        return CreateMatrix.Dense(rows, columns, (_, _) => 2 * random.NextDouble() - 1);
    }

    public static Matrix<double> Identity(int size) => CreateMatrix.DenseIdentity<double>(size);

    public static Matrix<double> Definite(int size, int seed = 1) => Dense.Gram(Matrix(size, size, seed)) + Identity(size);

    public static void AssertClose(MatrixView expected, MatrixView actual, double tolerance = 1e-11)
    {
        double error = Spans.Largest((expected.ToMatrix() - actual.ToMatrix()).AsColumnMajorArray());
        Assert.InRange(error, 0, tolerance * (1 + Spans.Largest(expected.Copy().Data)));
    }
}
