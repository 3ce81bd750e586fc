namespace AgentsSim.Design.Certificates;

/// <summary>
/// The theorems are about linear responses, so under bounds they hold only where none binds. From V ≤ 1 the next state has
/// V ≤ λ², where agent n's action is within λ√Xₙₙ of its target. If that is inside the bounds, play stays linear for good.
/// </summary>
internal static class WithinBounds
{
    // Keeps a strict inequality strict for a checker that rounds differently.
    private const double Inside = 1 - 1e-6;

    public static Assumption Assumption { get; } = new(
        "Only the declared bounds cut off a response. It was checked that none binds in the region V ≤ 1; " +
        "nothing is claimed where one does.",
        FeatureNames.Bounds);

    /// <summary>
    /// The design with the largest region of its shape in which no bound binds. The inequalities do not depend on the scale,
    /// but under a budget the region cannot grow.
    /// </summary>
    public static ControllerDesign Fitted(ControllerDesign design)
    {
        if (design is not { Bounds: { } bounds, Lyapunov: { X: { } x } certificate })
            return design;
        double reach = Vectors.Of(design.Agents, n => bounds.Room(n, design.Target[n]) / Reach(design, n)).Min();
        double scale = Math.Min(Inside * reach * reach, design.Budget is null ? double.PositiveInfinity : 1);
        return !double.IsNormal(scale) ? design : design with
        {
            Certificate = certificate with
            {
                X = Matrices.Scaled(x, scale),
                Z = certificate.Z is { } z ? Matrices.Scaled(z, scale) : null,
                S = certificate.S is { } s ? Vectors.Scaled(s, scale) : null,
                Eta = scale * certificate.Eta,
                Multiplier = scale * certificate.Multiplier,
            },
        };
    }

    /// <summary>Null if no bound binds in the region.</summary>
    public static string? Flaw(ControllerDesign design, IReadOnlyList<string> names)
    {
        if (design.Bounds is not { } bounds)
            return null;
        int[] cut = [.. Enumerable.Range(0, design.Agents).Where(n => !(Reach(design, n) < bounds.Room(n, design.Target[n])))];
        return cut.Length == 0 ? null : $"The region reaches the bounds of agent {Wording.List(cut, n => names[n])}, where " +
            "responses are not linear. A certificate needs each target strictly inside its bounds.";
    }

    private static double Reach(ControllerDesign design, int agent) => design.Decay * Math.Sqrt(design.X![agent, agent]);
}
