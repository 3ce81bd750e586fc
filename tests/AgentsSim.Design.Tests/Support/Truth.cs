using MathNet.Numerics.LinearAlgebra;

namespace AgentsSim.Design.Tests.Support;

/// <summary>Holds a certificate against the true game, with MathNet's eigenvalues in place of the product's own check.</summary>
internal static class Truth
{
    public static void Confirms(this KnownGame game, ControllerDesign design)
    {
        Assert.True(design.Certified, design.WhyNotCertified);
        Matrix<double> x = design.X!, y = design.Kx.Append(design.Kz) * x, moved = game.A * x + game.B * y;
        Matrix<double> shrunk = design.Decay * design.Decay * x;
        Assert.True(
            IsDefinite(new[,] { { shrunk, moved.Transpose() }, { moved, x } }), "X does not prove the decay for the true game");
        if (design.UStarError is { } errors)
            Assert.All(
                game.UStar.Index(), u => Assert.InRange(
                    design.UStar![u.Index], u.Item - errors[u.Index], u.Item + errors[u.Index]));
        if (design.Budget is not { } budget)
            return;

        Matrix<double> s = CreateMatrix.DenseOfDiagonalArray(design.S!), z = design.Z!, pushed = game.B * s;
        Assert.True(
            IsDefinite(
                new[,]
                {
                    { shrunk, (y + z).Transpose(), moved.Transpose() },
                    { y + z, 2 * s, pushed.Transpose() },
                    { moved, pushed, x },
                }),
            "the sector inequality fails for the true game");
        Vector<double> reach = (z * x.Cholesky().Solve(z.Transpose())).Diagonal();
        foreach ((int n, double u) in game.UStar.Index())
        {
            Assert.InRange(design.Rho![n], 0, Math.Min(u - budget.Min[n], budget.Max[n] - u));
            Assert.InRange(Math.Sqrt(reach[n]), 0, design.Rho[n]);
        }
        Assert.True(
            IsDefinite(new[,] { { x - design.Eta!.Value * CreateMatrix.DenseIdentity<double>(x.RowCount) } }),
            "eta is too large");
        if (design.StartCertified)
            Assert.InRange(game.StartValue(design), 0, 1);
    }

    /// <summary>δᵀX⁻¹δ at the start, around the true equilibrium.</summary>
    public static double StartValue(this KnownGame game, ControllerDesign design)
    {
        Vector<double> zStar = design.Kz.Solve(KnownGame.Vector(game.UStar) - design.Kx * KnownGame.Vector(game.Target));
        Vector<double> deviation =
            KnownGame.Vector([.. design.Start!, .. design.Z0]) - KnownGame.Vector([.. game.Target, .. zStar]);
        return deviation * design.X!.Cholesky().Solve(deviation);
    }

    private static bool IsDefinite(Matrix<double>[,] blocks)
    {
        Matrix<double> matrix = CreateMatrix.DenseOfMatrixArray(blocks);
        Matrix<double> scaled =
            matrix.MapIndexed((i, j, value) => value / Math.Sqrt(Math.Abs(matrix[i, i])) / Math.Sqrt(Math.Abs(matrix[j, j])));
        return ((scaled + scaled.Transpose()) / 2).Evd(Symmetricity.Symmetric).EigenValues.Min(value => value.Real) > 0;
    }
}
