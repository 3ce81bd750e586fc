namespace AgentsSim.Core.Numerics.Kernels;

/// <summary>C += αAB on one thread: blocks sized for the caches, and within them tiles that stay in registers.</summary>
internal static class TiledProduct<TVector, TLanes> where TVector : struct where TLanes : ILanes<TVector>
{
    // The same on every path, because it alone decides the order in which an entry is summed.
    private const int BlockDepth = 256;
    private const int BlockColumns = 2048;
    private const int BlockTiles = 10;

    private static int TileRows
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => 3 * TLanes.Count;
    }

    // AVX-512 has 32 registers, the others may have 16.
    private static int TileColumns
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => typeof(TLanes) == typeof(Lanes512) ? 8 : 4;
    }

    private static int BlockRows => BlockTiles * TileRows;

    /// <summary>Entry (i, j) is updated only if j − i ≤ <paramref name="band"/>. C must be stored by columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(in MatrixView c, double alpha, in MatrixView a, in MatrixView b, int band)
    {
        int deepest = Math.Min(BlockDepth, a.Columns), tile = TileRows * TileColumns;
        int leftLength = RoundUp(Math.Min(BlockRows, c.Rows), TileRows) * deepest;
        int rightLength = RoundUp(Math.Min(BlockColumns, c.Columns), TileColumns) * deepest;
        Span<double> scratch = Packing.Scratch(tile + leftLength + rightLength);
        var left = new PackedStrips(scratch.Slice(tile, leftLength), stackalloc (int, int)[BlockTiles], TileRows);
        var right = new PackedStrips(
            scratch[(tile + leftLength)..], stackalloc (int, int)[rightLength / deepest / TileColumns], TileColumns);

        for (int j = 0; j < c.Columns; j += BlockColumns)
        {
            int columns = Math.Min(BlockColumns, c.Columns - j);
            for (int k = 0; k < a.Columns; k += BlockDepth)
            {
                int depth = Math.Min(BlockDepth, a.Columns - k);
                right.Pack(b.Block(k, depth, j, columns).T);
                for (int i = Math.Max(0, j - band); i < c.Rows; i += BlockRows)
                {
                    int rows = Math.Min(BlockRows, c.Rows - i);
                    left.Pack(a.Block(i, rows, k, depth));
                    AddBlock(c.Block(i, rows, j, columns), alpha, ref left, ref right, k == 0, band + i - j, scratch);
                }
            }
        }
    }

    private static int RoundUp(int value, int multiple) => (value + multiple - 1) / multiple * multiple;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddBlock(
        in MatrixView c, double alpha, ref PackedStrips left, ref PackedStrips right, bool isFirst, int band, Span<double> spare)
    {
        bool skips = (left.HasZeros || right.HasZeros) && left.IsFinite && right.IsFinite;
        for (int j = 0, across = 0; j < c.Columns; j += TileColumns, across++)
        {
            for (int down = Math.Max(0, j - band) / TileRows, i = down * TileRows; i < c.Rows; i += TileRows, down++)
            {
                int first = skips ? Math.Max(left.Extent(down).First, right.Extent(across).First) : 0;
                int depth = (skips ? Math.Min(left.Extent(down).End, right.Extent(across).End) : left.Depth) - first;

                // Adding zero can change the sign of a zero, so it is done once even where nothing else is.
                if (depth <= 0 && !isFirst)
                    continue;
                depth = Math.Max(depth, 1);
                ref double lefts = ref left.At(down, first), rights = ref right.At(across, first);
                int rows = Math.Min(TileRows, c.Rows - i), columns = Math.Min(TileColumns, c.Columns - j);
                if (rows == TileRows && columns == TileColumns && j + columns - 1 - i <= band)
                    AddTile(ref c[i, j], c.ColumnStride, alpha, ref lefts, ref rights, depth);
                else
                    AddEdge(c.Block(i, rows, j, columns), alpha, ref lefts, ref rights, depth, band + i - j, spare);
            }
        }
    }

    /// <summary>A tile on an edge makes the same sums in a spare tile, and only its wanted part is copied.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void AddEdge(
        in MatrixView c, double alpha, ref double left, ref double right, int depth, int band, Span<double> spare)
    {
        for (int column = 0; column < c.Columns; column++)
            c.Column(column).CopyTo(spare[(column * TileRows)..]);
        AddTile(ref spare[0], TileRows, alpha, ref left, ref right, depth);
        for (int column = 0; column < c.Columns; column++)
        {
            int skip = Math.Clamp(column - band, 0, c.Rows);
            spare.Slice(column * TileRows + skip, c.Rows - skip).CopyTo(c.Column(column, skip));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void AddTile(ref double c, nint stride, double alpha, ref double left, ref double right, int depth)
    {
        TileColumn c0 = default, c1 = default, c2 = default, c3 = default, c4 = default, c5 = default, c6 = default, c7 = default;

        // Any call left in this loop would move the sums to memory, at a tenth of the speed. A test of types is never a call.
        nint leftStep = TileRows, rightStep = TileColumns;
        do
        {
            TileColumn a = TileColumn.Load(ref left);
            c0.Add(a, right);
            c1.Add(a, Unsafe.Add(ref right, 1));
            c2.Add(a, Unsafe.Add(ref right, 2));
            c3.Add(a, Unsafe.Add(ref right, 3));
            if (typeof(TLanes) == typeof(Lanes512))
            {
                c4.Add(a, Unsafe.Add(ref right, 4));
                c5.Add(a, Unsafe.Add(ref right, 5));
                c6.Add(a, Unsafe.Add(ref right, 6));
                c7.Add(a, Unsafe.Add(ref right, 7));
            }
            left = ref Unsafe.Add(ref left, leftStep);
            right = ref Unsafe.Add(ref right, rightStep);
        }
        while (--depth > 0);
        c0.AddTo(ref c, alpha);
        c1.AddTo(ref Unsafe.Add(ref c, stride), alpha);
        c2.AddTo(ref Unsafe.Add(ref c, 2 * stride), alpha);
        c3.AddTo(ref Unsafe.Add(ref c, 3 * stride), alpha);
        if (typeof(TLanes) == typeof(Lanes512))
        {
            c4.AddTo(ref Unsafe.Add(ref c, 4 * stride), alpha);
            c5.AddTo(ref Unsafe.Add(ref c, 5 * stride), alpha);
            c6.AddTo(ref Unsafe.Add(ref c, 6 * stride), alpha);
            c7.AddTo(ref Unsafe.Add(ref c, 7 * stride), alpha);
        }
    }

    private struct TileColumn
    {
        private TVector top, middle, bottom;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static TileColumn Load(ref double source) =>
            new() { top = At(ref source, 0), middle = At(ref source, 1), bottom = At(ref source, 2) };

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(in TileColumn column, double factor)
        {
            TVector factors = TLanes.Broadcast(factor);
            top = TLanes.MultiplyAdd(column.top, factors, top);
            middle = TLanes.MultiplyAdd(column.middle, factors, middle);
            bottom = TLanes.MultiplyAdd(column.bottom, factors, bottom);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void AddTo(ref double target, double factor)
        {
            TVector factors = TLanes.Broadcast(factor);
            At(ref target, 0) = TLanes.MultiplyAdd(top, factors, At(ref target, 0));
            At(ref target, 1) = TLanes.MultiplyAdd(middle, factors, At(ref target, 1));
            At(ref target, 2) = TLanes.MultiplyAdd(bottom, factors, At(ref target, 2));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static ref TVector At(ref double start, int index) =>
            ref Unsafe.Add(ref Unsafe.As<double, TVector>(ref start), index);
    }
}
