namespace AgentsSim.Core.Numerics.Kernels;

/// <summary>
/// A packed block that knows where each strip's nonzeros begin and end. A product that skips the rest sums the same numbers in
/// the same order, and spends next to nothing on the zeros of triangular, diagonal and block matrices.
/// </summary>
internal ref struct PackedStrips(Span<double> space, Span<(int First, int End)> extents, int height)
{
    // In a shallower block, looking for zeros costs more than it saves.
    private const int LeastDepth = 16;

    private readonly Span<double> space = space;
    private readonly Span<(int First, int End)> extents = extents;
    private int length;
    private bool? isFinite;

    public int Depth { get; private set; }

    public bool HasZeros { get; private set; }

    /// <summary>Zeros may be skipped only beside finite numbers, since 0·∞ is not 0.</summary>
    public bool IsFinite => isFinite ??= double.IsFinite(Spans.Largest(space[..length]));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Pack(in MatrixView source)
    {
        Packing.Strips(source, height, space);
        int strips = (source.Rows + height - 1) / height;
        (Depth, length, HasZeros, isFinite) = (source.Columns, strips * height * source.Columns, false, null);
        for (int strip = 0; strip < strips; strip++)
        {
            extents[strip] = Depth < LeastDepth ? (0, Depth) : NonzeroSteps(space.Slice(strip * height * Depth, height * Depth));
            HasZeros |= extents[strip].End - extents[strip].First < Depth;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly (int First, int End) Extent(int strip) => extents[strip];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly ref double At(int strip, int step) => ref space[(strip * Depth + step) * height];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly (int First, int End) NonzeroSteps(Span<double> strip)
    {
        Span<Vector128<double>> pairs = MemoryMarshal.Cast<double, Vector128<double>>(strip);
        int first = 0, last = pairs.Length - 1;
        while (first <= last && pairs[first] == Vector128<double>.Zero)
            first++;
        if (first > last)
            return (0, 0);
        while (pairs[last] == Vector128<double>.Zero)
            last--;
        return (2 * first / height, 2 * last / height + 1);
    }
}
