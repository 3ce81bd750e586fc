namespace AgentsSim.Core.Numerics.Kernels;

/// <summary>For vector loops that treat each entry by itself, and must give the bits of the plain loop.</summary>
public static class Entrywise
{
    /// <summary>For fewer entries, compiling vector code takes longer than it saves in a short run.</summary>
    public const int FewestEntries = 64;

    /// <summary>The whole vectors at the start of <paramref name="values"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<Vector256<double>> Vectors(ReadOnlySpan<double> values) =>
        MemoryMarshal.Cast<double, Vector256<double>>(values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector256<double>> Writable(Span<double> values) =>
        MemoryMarshal.Cast<double, Vector256<double>>(values);

    /// <summary>Has the bits of <c>Math.Clamp</c>. <c>Vector256.Clamp</c> would turn −0 into 0 at a bound of 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Clamp(Vector256<double> value, Vector256<double> min, Vector256<double> max)
    {
        Vector256<double> raised = Vector256.ConditionalSelect(Vector256.LessThan(value, min), min, value);
        return Vector256.ConditionalSelect(Vector256.GreaterThan(raised, max), max, raised);
    }
}
