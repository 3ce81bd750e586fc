namespace AgentsSim.Design.Methods;

/// <summary>
/// Theorem 1's inequality at any size. The true closed loop is F ⊗ I, for a 2×2 loop F, plus errors Δx and Δz in the rows of
/// the actions. Given bounds on their norms, Petersen's lemma turns the inequality into one copy of the same small one for
/// each agent, and that goes through <see cref="Inequalities"/>.
/// </summary>
internal static class SparseInequality
{
    /// <summary>Covers the rounding in sums of up to a billion positive terms.</summary>
    public const double Outward = 1 + 1e-6;

    // Any positive number is valid. An error in the loop moves z about this much further than x.
    private const double SumsOverActions = 2;

    private const int NormSteps = 12;

    public static Verdict Check(NetworkFit fit, ControllerDesign design)
    {
        if (design is not { Theorem: 1, IsRegional: false, Law.Memory: null })
            return Verdict.Fails("Sparse gains are certified by Theorem 1, without a budget, bounds or a memory.");
        if (AgentBlocks.Of(design.X) is not { } x || x.Scales.Length != design.Agents)
            return Verdict.Fails("X is not one 2×2 block for all agents, scaled for each by a power of two.");
        if (LoopErrors.Of(fit, design.Law) is not { } errors)
            return Verdict.Fails("The gains are not finite, or use an action that the declared network does not.");

        Matrix<double> none = MatrixView.Zeros(1, 1).AsMatrix();
        var oneAgent = new ControllerDesign(design.Method, new PiLaw(none, none, [0]), [0])
        {
            Theorem = 1,
            Decay = design.Decay,
            Certificate = new LyapunovCertificate(x.Block.AsMatrix()) { Multiplier = design.Lyapunov!.Multiplier },
        };
        return Inequalities.Check(errors.Loop, Around(errors, x.Scales), oneAgent);
    }

    /// <summary>For ‖Δx‖ ≤ a and ‖Δz‖ ≤ b, and any κ > 0: ΔxΔxᵀ/a + κΔzΔzᵀ/b ⪯ (a + κb)·I.</summary>
    public static Uncertainty Around(LoopErrors errors, double[] scales)
    {
        double onActions = Outward * NormBound(errors.InUnits(scales)), onSums = Outward * errors.OnSums;
        MatrixView factor = MatrixView.Identity(3);
        (factor[0, 0], factor[1, 1]) = (Math.Sqrt(1 / onActions), Math.Sqrt(SumsOverActions / onSums));
        return new(factor, [Math.Sqrt(Outward * (onActions + (SumsOverActions * onSums)))]);
    }

    // For E ≥ 0, every v > 0 shows that ‖E‖² ≤ max (EᵀEv)ₙ/vₙ, and the power iteration gives ever better v.
    private static double NormBound(CompressedRows errors)
    {
        double least = double.PositiveInfinity;
        double[] v = Vectors.Of(errors.Size, _ => 1);
        for (int step = 0; step < NormSteps; step++)
        {
            double[] next = errors.TransposedTimes(errors.Times(v));
            least = Math.Min(least, Spans.Largest(Vectors.Of(v.Length, n => next[n] / v[n])));
            double largest = Spans.Largest(next);
            v = Array.ConvertAll(next, entry => Math.Max(entry / largest, 1e-30));
        }
        return Math.Sqrt(least);
    }
}
