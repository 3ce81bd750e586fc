namespace AgentsSim.Core.Numerics.Kernels;

/// <summary>Lays a block out in the order in which the multiply kernel reads it.</summary>
internal static class Packing
{
    private const int CacheLine = 64;

    [ThreadStatic]
    private static double[]? buffer;

    /// <summary>This thread's scratch space, starting on a cache line. It is valid until the next call.</summary>
    public static Span<double> Scratch(int length)
    {
        const int Slack = CacheLine / sizeof(double);
        if (buffer is null || buffer.Length < length + Slack)
            buffer = GC.AllocateUninitializedArray<double>(length + length / 2 + Slack, pinned: true);
        int skip = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(buffer, 0) & (CacheLine - 1)) / sizeof(double);
        return buffer.AsSpan(skip, length);
    }

    /// <summary>Writes strips of an even <paramref name="height"/> of rows, each by columns; zeros pad the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Strips(in MatrixView source, int height, Span<double> packed)
    {
        nint down = source.RowStride, across = source.ColumnStride;
        int depth = source.Columns;
        for (int top = 0; top < source.Rows; top += height)
        {
            int rows = Math.Min(height, source.Rows - top);
            Span<double> strip = packed.Slice(top * depth, height * depth);
            if (rows < height)
                strip.Clear();
            ref double from = ref source[top, 0];
            ref double to = ref strip[0];
            for (nint k = 0; k < depth; k++)
            {
                ref double column = ref Unsafe.Add(ref from, k * across);
                ref double target = ref Unsafe.Add(ref to, k * height);
                nint i = 0;
                if (down == 1)
                {
                    for (; i + 4 <= rows; i += 4)
                        Vector256.LoadUnsafe(ref column, (nuint)i).StoreUnsafe(ref target, (nuint)i);
                }
                for (; i + 2 <= rows; i += 2)
                {
                    ref double pair = ref Unsafe.Add(ref column, i * down);
                    Vector128.Create(pair, Unsafe.Add(ref pair, down)).StoreUnsafe(ref target, (nuint)i);
                }
                if (i < rows)
                    Unsafe.Add(ref target, i) = Unsafe.Add(ref column, i * down);
            }
        }
    }
}
