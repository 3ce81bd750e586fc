namespace AgentsSim.Core.Numerics.Sdp.Cones;

/// <summary>
/// One block of the problem, with its S and Y held as Nesterov and Todd's scaling T: TSTᵀ = Λ and Y = TᵀΛT for a positive
/// diagonal Λ. Nearly singular S and Y are thus never factored. Unless stated otherwise, a matrix is in the scaled
/// coordinates, where Fᵢ is TFᵢTᵀ, and is the cone's own stretch of a vector that all cones share.
/// </summary>
internal abstract class Cone(SdpBlock block, int offset)
{
    protected SdpEntry[] Entries { get; } = block.Entries;

    protected int Offset { get; } = offset;

    public int Size { get; } = block.Size;

    /// <summary>The length of the cone's stretch.</summary>
    public abstract int Length { get; }

    /// <summary>The same without mirror images.</summary>
    public abstract int PackedLength { get; }

    public abstract void WriteLambda(double[] target);

    /// <summary>Writes Σ wᵢFᵢ, from F₀ on, over zeros.</summary>
    public abstract void Combine(double[] weights, double[] target);

    /// <summary>Adds Fᵢ•Y to each product, from F₀ on.</summary>
    public abstract void AddProducts(double[] y, double[] products);

    /// <summary>How far the least eigenvalue of Σ wᵢFᵢ is below zero, in the equilibrated coordinates.</summary>
    public abstract double Violation(double[] weights);

    /// <summary>The least eigenvalue of Λ^(−1/2) D Λ^(−1/2): Λ + αD leaves the cone where α is −1 over it.</summary>
    public abstract double SteepestFall(double[] direction);

    /// <summary>Writes the H with Λ ∘ H = μI − dS ∘ dY, where ∘ is the symmetrized product.</summary>
    public abstract void WriteCorrection(double mu, double[] ds, double[] dy, double[] target);

    /// <summary>Moves to a new S and Y, and scales anew. False if either is not positive definite.</summary>
    public abstract bool Move(double[] s, double[] y);

    /// <summary>Adds Fᵢ•Fⱼ, from F₁ on, to the lower triangle.</summary>
    public abstract void AddSchur(MatrixView schur, CancellationToken cancel);

    /// <summary>Writes each packed Fᵢ, from F₁ on, as a column, over zeros.</summary>
    public abstract void WriteColumns(MatrixView columns, CancellationToken cancel);

    /// <summary>Drops the mirror images, in a way that keeps inner products.</summary>
    public abstract void Pack(double[] source, Span<double> packed);

    public abstract void Unpack(ReadOnlySpan<double> packed, double[] target);
}
