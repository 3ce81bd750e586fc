using System.Numerics;

namespace AgentsSim.Design.Methods;

/// <summary>A disc, centered on the real axis, that is estimated to hold the eigenvalues of the coupling Q⁻¹WP.</summary>
/// <param name="Center">Its center.</param>
/// <param name="Radius">Its radius, with what the estimates leave open.</param>
/// <param name="LeastRadius">The radius that the estimates alone need.</param>
internal sealed record SpectrumDisc(double Center, double Radius, double LeastRadius)
{
    // A direction this far below the actions' size is their rounding error.
    private const double Lost = 1e-10;

    private const int CentersTried = 200;

    /// <summary>The changes were still getting smaller when the episode ended.</summary>
    public bool Settles { get; private init; }

    /// <summary>
    /// Arnoldi's method on the changes of the actions under a constant intervention, which are v, Cv, C²v, … Null if they
    /// cannot be such a sequence, as when a change follows a standstill because neighbors are heard late.
    /// </summary>
    public static SpectrumDisc? FromFreePlay(IReadOnlyList<double[]> actions, CancellationToken cancel)
    {
        int steps = actions.Count - 1, agents = actions[0].Length;
        MatrixView changes = MatrixView.Zeros(Math.Max(agents, steps), steps);
        double[] floors = new double[steps], sizes = new double[steps];
        for (int step = 0; step < steps; step++)
        {
            Span<double> change = changes.Column(step)[..agents];
            actions[step + 1].CopyTo(change);
            Spans.Add(change, -1, actions[step]);
            (sizes[step], floors[step]) =
                (Spans.Norm(change), Lost * (Spans.Norm(actions[step]) + Spans.Norm(actions[step + 1])));
            if (step > 0 && sizes[step - 1] <= floors[step - 1] && sizes[step] > 1e4 * floors[step])
                return null;
        }
        MatrixView r = QrFactor.InPlace(changes, cancel).R;
        int order = Enumerable.Range(0, steps - 1).TakeWhile(step => Math.Abs(r[step, step]) > floors[step]).Count();
        if (order == 0)
            return null;

        // With the changes as QR, the coupling maps Q's first columns by H = R[.., 1..] R⁻¹.
        Matrix<double> hessenberg =
            Dense.SolveLower(r.Block(0, order, 0, order).T, r.Block(0, order + 1, 1, order).T).Transpose();
        var ritz = hessenberg.SubMatrix(0, order, 0, order).ToComplex().Evd(Symmetricity.Asymmetric);
        double[] residuals = [.. ritz.EigenVectors.EnumerateColumns()
            .Select(vector => Math.Abs(hessenberg[order, order - 1]) * vector[order - 1].Magnitude / vector.L2Norm())];
        return Around([.. ritz.EigenValues], residuals) with { Settles = sizes[^1] < sizes[Math.Max(0, steps - 5)] };
    }

    // For a Ritz pair (θ, y), ‖(C − s)y‖² is |θ − s|² plus its residual squared.
    private static SpectrumDisc Around(Complex[] values, double[] residuals)
    {
        (double left, double right) = (values.Min(value => value.Real), values.Max(value => value.Real));
        return Enumerable.Range(0, CentersTried + 1)
            .Select(step => left + ((right - left) * step / CentersTried))
            .Select(center => new SpectrumDisc(
                center,
                values.Select((value, i) => double.Hypot((value - center).Magnitude, residuals[i])).Max(),
                values.Max(value => (value - center).Magnitude)))
            .MinBy(disc => disc.Radius)!;
    }
}
