using AgentsSim.Core.Numerics;
using BenchmarkDotNet.Attributes;
using MathNet.Numerics.LinearAlgebra;

namespace AgentsSim.Benchmarks;

/// <summary>The dense kernels, as BenchmarkDotNet times them.</summary>
public class Kernels
{
    private Matrix<double> a, gram;
    private MatrixView lower;

    public static int ChosenSize { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        var random = new Random(1);
        a = CreateMatrix.Dense(ChosenSize, ChosenSize, (_, _) => random.NextDouble() - 0.5);
        gram = Dense.Gram(a);
        lower = CholeskyFactor.Of(gram)!.Lower;
    }

    [Benchmark, SciPy("a @ b", Cubes = 2)]
    public object Multiply() => Dense.Multiply(a, a);

    [Benchmark, SciPy("a.T @ a", Cubes = 1)]
    public object Gram() => Dense.Gram(a);

    [Benchmark, SciPy("la.cholesky(gram, lower=True, **unchecked)", Cubes = 1 / 3.0)]
    public object Cholesky() => CholeskyFactor.Of(gram);

    [Benchmark, SciPy("la.solve_triangular(lower, a, lower=True, **unchecked)", Cubes = 1)]
    public object TriangularSolve() => Dense.SolveLower(lower, a);

    [Benchmark, SciPy("la.lu_factor(a, **unchecked)", Cubes = 2 / 3.0)]
    public object Lu() => LuFactor.Of(a);

    [Benchmark, SciPy("la.qr(a, mode='raw', **unchecked)", Cubes = 4 / 3.0)]
    public object Qr() => QrFactor.Of(a);

    [Benchmark, SciPy("la.eigvalsh(gram, subset_by_index=[0, 0], **unchecked)", Cubes = 4 / 3.0)]
    public double LeastEigenvalue() => Spectrum.Least(gram);
}

/// <summary>The same job in Python.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class SciPyAttribute(string expression) : Attribute
{
    public string Expression => expression;

    /// <summary>The job's operations, in multiples of the size cubed.</summary>
    public double Cubes { get; set; }
}
