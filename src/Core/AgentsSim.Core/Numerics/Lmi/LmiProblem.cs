using AgentsSim.Core.Numerics.Sdp;

namespace AgentsSim.Core.Numerics.Lmi;

/// <summary>States linear matrix inequalities in matrix unknowns, and turns them into an <see cref="SdpProblem"/>.</summary>
public sealed class LmiProblem
{
    private readonly List<SdpBlock> blocks = [];
    private int unknowns;

    /// <summary>A symmetric unknown, numbered along the rows of its upper triangle.</summary>
    public Affine Symmetric(int size)
    {
        var places = new List<SdpEntry>();
        for (int i = 0; i < size; i++)
        {
            places.Add(new(++unknowns, i, i, 1));
            for (int j = i + 1; j < size; j++)
                places.AddRange([new(++unknowns, i, j, 1), new(unknowns, j, i, 1)]);
        }
        return Unknown(size, size, [.. places]);
    }

    /// <summary>An unknown without structure, numbered along its rows.</summary>
    public Affine Full(int rows, int columns)
    {
        var places = new SdpEntry[rows * columns];
        for (int k = 0; k < places.Length; k++)
            places[k] = new(++unknowns, k / columns, k % columns, 1);
        return Unknown(rows, columns, places);
    }

    public Affine Diagonal(int size)
    {
        var places = new SdpEntry[size];
        for (int k = 0; k < size; k++)
            places[k] = new(++unknowns, k, k, 1);
        return Unknown(size, size, places);
    }

    public Affine Scalar() => Diagonal(1);

    /// <summary>Requires that the symmetric part of a square expression is positive semidefinite.</summary>
    public void RequireSemidefinite(Affine expression)
    {
        MatrixView.Require(expression.Rows == expression.Columns);
        var basis = new BasisBuilder(expression.Rows);
        var entries = new List<SdpEntry>();
        void AddSymmetricPart(int matrix, int p, int q, double value)
        {
            if (value != 0)
                entries.Add(new(matrix, Math.Min(p, q), Math.Max(p, q), p == q ? value : value / 2));
        }

        MatrixView constant = expression.Constant;
        for (int k = 0; k < constant.Data.Length; k++)
            AddSymmetricPart(0, k % constant.Rows, k / constant.Rows, -constant.Data[k]);
        foreach (Term term in expression.Terms)
        {
            BasisMultiple[] left = basis.Express(term.Left), right = basis.Express(term.Right);
            foreach ((int unknown, int p, int q, double value) in term.Places)
                AddSymmetricPart(unknown, left[p].Index, right[q].Index, left[p].Factor * value * right[q].Factor);
        }
        blocks.Add(new(expression.Rows, isDiagonal: false, entries, basis.Build()));
    }

    /// <summary>Requires that no diagonal entry of a square expression is negative.</summary>
    public void RequireNonnegativeDiagonal(Affine expression) =>
        blocks.Add(new(expression.Rows, isDiagonal: true, DiagonalOf(expression)));

    /// <summary>The problem of minimizing the trace of <paramref name="objective"/>, without its constant part.</summary>
    public SdpProblem Minimize(Affine objective)
    {
        var cost = new double[unknowns + 1];
        foreach (SdpEntry entry in DiagonalOf(objective))
            cost[entry.Matrix] += entry.Value;
        return new(cost[1..], [.. blocks]);
    }

    private static Affine Unknown(int rows, int columns, SdpEntry[] places) => new(
        MatrixView.Zeros(rows, columns).AsMatrix(),
        [new(MatrixView.Identity(rows).AsMatrix(), places, MatrixView.Identity(columns).AsMatrix())]);

    private static List<SdpEntry> DiagonalOf(Affine expression)
    {
        MatrixView.Require(expression.Rows == expression.Columns);
        var entries = new List<SdpEntry>();
        for (int k = 0; k < expression.Rows; k++)
        {
            entries.Add(new(0, k, k, -expression.Constant[k, k]));
            foreach (Term term in expression.Terms)
            {
                MatrixView left = term.Left, right = term.Right;
                foreach ((int unknown, int p, int q, double value) in term.Places)
                {
                    if (left[k, p] != 0 && right[k, q] != 0)
                        entries.Add(new(unknown, k, k, left[k, p] * value * right[k, q]));
                }
            }
        }
        return entries;
    }

    private sealed record BasisMultiple(int Index, double Factor);

    /// <summary>Collects a block's basis: the axes, and then each other column that a term uses, once.</summary>
    private sealed class BasisBuilder(int size)
    {
        private readonly List<double[]> others = [];

        public BasisMultiple[] Express(Matrix<double> columns)
        {
            var multiples = new BasisMultiple[columns.ColumnCount];
            for (int j = 0; j < multiples.Length; j++)
                multiples[j] = Express(((MatrixView)columns).Column(j).ToArray());
            return multiples;
        }

        public MatrixView? Build()
        {
            if (others.Count == 0)
                return default;
            MatrixView basis = MatrixView.Zeros(size, size + others.Count);
            MatrixView.Identity(size).CopyTo(basis.ColumnRange(0, size));
            for (int j = 0; j < others.Count; j++)
                others[j].CopyTo(basis.Column(size + j));
            return basis;
        }

        private BasisMultiple Express(double[] column)
        {
            int first = Array.FindIndex(column, value => value != 0);
            if (first == Array.FindLastIndex(column, value => value != 0))
                return first < 0 ? new(0, 0) : new(first, column[first]);
            double sign = Math.CopySign(1, column[first]);
            Spans.Scale(column, sign);
            int index = others.FindIndex(other => other.AsSpan().SequenceEqual(column));
            if (index < 0)
                others.Add(column);
            return new(size + (index < 0 ? others.Count - 1 : index), sign);
        }
    }
}
