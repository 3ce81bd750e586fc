namespace AgentsSim.Core.Numerics.Kernels;

/// <summary>Householder's reflection I − τvvᵀ, which maps a vector onto its first axis.</summary>
internal static class Reflection
{
    /// <summary>Returns τ. Leaves the image's one entry in x[0], and v after it; v's first entry is 1.</summary>
    public static double Make(Span<double> x)
    {
        if (Spans.Largest(x[1..]) == 0)
            return 0;
        double head = x[0], image = -Math.CopySign(Spans.Norm(x), head);
        // The reciprocal of a subnormal number overflows; a tail so small is dropped.
        if (Math.Abs(image) < 1e-300)
            return 0;
        Spans.Scale(x[1..], 1 / (head - image));
        x[0] = image;
        return (image - head) / image;
    }
}
