namespace AgentsSim.Design.Methods;

/// <summary>How far the closed loop of any game that a fit leaves possible can be from one 2×2 loop for all.</summary>
/// <param name="Loop">That loop: the average of the fitted ones, as a plant whose input does nothing.</param>
/// <param name="OnActions">A bound on each entry of M + B·Kx, less the loop's.</param>
/// <param name="OnSums">A bound on every entry of the diagonal B·Kz, less the loop's.</param>
internal sealed record LoopErrors(Plant Loop, CompressedRows OnActions, double OnSums)
{
    // Of the terms of a difference: forming M from a weight, a product, and two sums.
    private const double RoundingShare = 8 * Rounding.Unit;

    /// <summary>Null unless Kz is diagonal, Kx is zero wherever M is, and both are finite.</summary>
    public static LoopErrors? Of(NetworkFit fit, IControlLaw law)
    {
        CompressedRows m = fit.Coupling, kx = CompressedRows.Of(law.Kx), kz = CompressedRows.Of(law.Kz);
        double[] gains = m.Map((n, at) => kx[n, m.Sources[at]]).Weights, sumGains = Vectors.Of(m.Size, n => kz[n, n]);
        if (!HoldsAll(gains, kx) || !HoldsAll(sumGains, kz))
            return null;

        double onAction = Vectors.Of(m.Size, n => m[n, n] + (fit.Agents[n].Response.Value * kx[n, n])).Average();
        double onSum = Vectors.Of(m.Size, n => fit.Agents[n].Response.Value * sumGains[n]).Average();
        double Distance(int agent, double open, double gain, double wanted)
        {
            (double response, double error) = fit.Agents[agent].Response;
            double terms = Math.Abs(open) + Math.Abs(response * gain) + Math.Abs(wanted);
            return Math.Abs(open + (response * gain) - wanted) + (error * Math.Abs(gain)) + (RoundingShare * terms);
        }
        return new(
            Plant.WithIntegrator(new([onAction, onSum], 1, 2), MatrixView.Zeros(1, 1)),
            m.Map((n, at) =>
                fit.CouplingErrors.Weights[at] + Distance(n, m.Weights[at], gains[at], m.Sources[at] == n ? onAction : 0)),
            Spans.Largest(Vectors.Of(m.Size, n => Distance(n, 0, sumGains[n], onSum))));
    }

    /// <summary><see cref="OnActions"/>, with each agent's action measured in the root of its scale.</summary>
    public CompressedRows InUnits(double[] scales) =>
        OnActions.Map((n, at) => OnActions.Weights[at] * Math.Sqrt(scales[OnActions.Sources[at]] / scales[n]));

    private static bool HoldsAll(double[] picked, CompressedRows gain) =>
        gain.Weights.All(double.IsFinite) && picked.Count(value => value != 0) == gain.Weights.Count(value => value != 0);
}
