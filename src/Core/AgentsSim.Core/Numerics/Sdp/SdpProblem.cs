namespace AgentsSim.Core.Numerics.Sdp;

/// <summary>
/// A semidefinite program in SDPA's convention. The primal minimizes cᵀx subject to S = Σ xᵢFᵢ − F₀ ⪰ 0. The dual maximizes
/// F₀•Y subject to Fᵢ•Y = cᵢ and Y ⪰ 0. All matrices are block diagonal.
/// </summary>
public sealed record SdpProblem(double[] Cost, IReadOnlyList<SdpBlock> Blocks);

/// <summary>An entry of F₀ (Matrix 0) or of Fᵢ, and its mirror image. Row ≤ Column, both counted from 0.</summary>
public readonly record struct SdpEntry(int Matrix, int Row, int Column, double Value)
{
    /// <summary>A key that orders entries by matrix, row and column.</summary>
    public long Place(long size) => (Matrix * size + Row) * size + Column;
}

/// <summary>
/// One block of all the matrices. With a <see cref="Basis"/> D, the entries are those of Eᵢ, and Fᵢ = DEᵢDᵀ. That keeps a
/// term such as AXAᵀ at one entry a variable, however dense A is.
/// </summary>
public sealed class SdpBlock
{
    /// <summary>Entries may come in any order; those in one place are added up.</summary>
    public SdpBlock(int size, bool isDiagonal, IEnumerable<SdpEntry> entries, MatrixView? basis = null)
    {
        (Size, IsDiagonal, Basis) = (size, isDiagonal, basis);
        SdpEntry[] sorted = [.. entries];
        long width = basis?.Columns ?? size;
        var places = new long[sorted.Length];
        for (int k = 0; k < sorted.Length; k++)
            places[k] = sorted[k].Place(width);
        Array.Sort(places, sorted);

        int count = 0;
        double sum = 0;
        for (int k = 0; k < sorted.Length; k++)
        {
            sum += sorted[k].Value;
            if (k + 1 < sorted.Length && places[k + 1] == places[k])
                continue;
            if (sum != 0)
                sorted[count++] = sorted[k] with { Value = sum };
            sum = 0;
        }
        Entries = sorted[..count];
    }

    public int Size { get; }

    /// <summary>Whether the block is a set of linear inequalities. Such a block has no basis.</summary>
    public bool IsDiagonal { get; }

    public MatrixView? Basis { get; }

    /// <summary>The non-zero entries, ordered by matrix, row and column.</summary>
    public SdpEntry[] Entries { get; }
}
