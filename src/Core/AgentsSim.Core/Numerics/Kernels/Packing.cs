using System.Runtime.Intrinsics.X86;

namespace AgentsSim.Core.Numerics.Kernels;

/// <summary>Lays a block out in the order in which the multiply kernel reads it.</summary>
internal static class Packing
{
    private const int CacheLine = 64;
    private const int ColumnsAtOnce = 8;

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
        int depth = source.Columns, whole = source.Rows / height * height;
        if (whole < source.Rows)
            packed.Slice(whole * depth, height * depth).Clear();

        // Columns lie a page or more apart, so a few at a time are read to their end.
        int batch = source.RowStride == 1 ? ColumnsAtOnce : depth;
        for (int k = 0; k < depth; k += batch)
        {
            for (int top = 0; top < source.Rows; top += height)
            {
                int rows = Math.Min(height, source.Rows - top), columns = Math.Min(batch, depth - k);
                ref double to = ref packed.Slice(top * depth + k * height, columns * height)[0];
                if (source.RowStride == 1)
                    Copy(ref source[top, k], source.ColumnStride, ref to, height, rows, columns);
                else
                    Transpose(ref source[top, k], source.RowStride, ref to, height, rows, columns);
            }
        }
    }

    /// <summary>Copies a block that is stored by rows to one that is stored by columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Transpose(ref double from, nint rowStride, ref double to, nint columnStride, int rows, int columns)
    {
        int squareRows = Avx.IsSupported ? rows & ~3 : 0, squareColumns = columns & ~3;
        for (nint k = 0; k < squareColumns; k += 4)
        {
            for (nint i = 0; i < squareRows; i += 4)
            {
                ref double square = ref Unsafe.Add(ref from, i * rowStride + k);
                TransposeSquare(ref square, (nuint)rowStride, ref Unsafe.Add(ref to, k * columnStride + i), (nuint)columnStride);
            }
        }
        for (nint i = 0; i < rows; i++)
        {
            for (nint k = i < squareRows ? squareColumns : 0; k < columns; k++)
                Unsafe.Add(ref to, k * columnStride + i) = Unsafe.Add(ref from, i * rowStride + k);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void TransposeSquare(ref double from, nuint rowStride, ref double to, nuint columnStride)
    {
        Vector256<double> a = Vector256.LoadUnsafe(ref from), b = Vector256.LoadUnsafe(ref from, rowStride);
        Vector256<double> c = Vector256.LoadUnsafe(ref from, 2 * rowStride), d = Vector256.LoadUnsafe(ref from, 3 * rowStride);
        (a, b, c, d) = (Avx.UnpackLow(a, b), Avx.UnpackHigh(a, b), Avx.UnpackLow(c, d), Avx.UnpackHigh(c, d));
        const byte LowHalves = 0x20, HighHalves = 0x31;
        Avx.Permute2x128(a, c, LowHalves).StoreUnsafe(ref to);
        Avx.Permute2x128(b, d, LowHalves).StoreUnsafe(ref to, columnStride);
        Avx.Permute2x128(a, c, HighHalves).StoreUnsafe(ref to, 2 * columnStride);
        Avx.Permute2x128(b, d, HighHalves).StoreUnsafe(ref to, 3 * columnStride);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Copy(ref double from, nint fromStride, ref double to, nint toStride, int rows, int columns)
    {
        for (nint k = 0; k < columns; k++)
        {
            ref double column = ref Unsafe.Add(ref from, k * fromStride), target = ref Unsafe.Add(ref to, k * toStride);
            nint i = 0;
            for (; i + 4 <= rows; i += 4)
                Vector256.LoadUnsafe(ref column, (nuint)i).StoreUnsafe(ref target, (nuint)i);
            for (; i < rows; i++)
                Unsafe.Add(ref target, i) = Unsafe.Add(ref column, i);
        }
    }
}
