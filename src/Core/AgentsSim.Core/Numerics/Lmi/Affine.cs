using AgentsSim.Core.Numerics.Sdp;

namespace AgentsSim.Core.Numerics.Lmi;

/// <summary>Left · V · Rightᵀ, where each place of V holds a multiple of an unknown, numbered from 1.</summary>
public sealed record Term(Matrix<double> Left, SdpEntry[] Places, Matrix<double> Right);

/// <summary>
/// A matrix that is an affine function of the unknowns of an <see cref="LmiProblem"/>. Products with constants stay factored,
/// which is what lets the solver exploit their low rank. Immutable.
/// </summary>
public sealed class Affine(Matrix<double> constant, Term[] terms)
{
    public Matrix<double> Constant { get; } = constant;

    public Term[] Terms { get; } = terms;

    public int Rows => Constant.RowCount;

    public int Columns => Constant.ColumnCount;

    public Affine T => new(Constant.T().ToMatrix(), Array.ConvertAll(Terms, term => new Term(
        term.Right, Array.ConvertAll(term.Places, place => place with { Row = place.Column, Column = place.Row }), term.Left)));

    public static implicit operator Affine(Matrix<double> constant) => new(((MatrixView)constant).ToMatrix(), []);

    public static Affine operator +(Affine left, Affine right)
    {
        MatrixView.Require(left.Rows == right.Rows && left.Columns == right.Columns);
        double[] sum = Spans.Sum(1, left.Constant.AsColumnMajorArray(), 1, right.Constant.AsColumnMajorArray());
        return new(new MatrixView(sum, left.Rows, left.Columns).AsMatrix(), [.. left.Terms, .. right.Terms]);
    }

    public static Affine operator -(Affine left, Affine right) => left + -right;

    public static Affine operator -(Affine value) => -1 * value;

    public static Affine operator *(double factor, Affine value) => new(
        Dense.Multiply(MatrixView.Identity(value.Rows, factor), value.Constant),
        Array.ConvertAll(value.Terms, term => term with
        {
            Places = Array.ConvertAll(term.Places, place => place with { Value = factor * place.Value }),
        }));

    public static Affine operator *(Matrix<double> left, Affine value) => new(
        Dense.Multiply(left, value.Constant),
        Array.ConvertAll(value.Terms, term => term with { Left = Dense.Multiply(left, term.Left) }));

    public static Affine operator *(Affine value, Matrix<double> right) => new(
        Dense.Multiply(value.Constant, right),
        Array.ConvertAll(value.Terms, term => term with { Right = Dense.Multiply(right.T(), term.Right) }));

    /// <summary>
    /// The symmetric block matrix with these rows of blocks, each up to the diagonal. Null is zero off the diagonal.
    /// </summary>
    public static Affine FromLowerBlocks(params Affine?[][] rows)
    {
        int size = rows.Sum(row => row[^1]!.Rows);
        Affine sum = MatrixView.Zeros(size, size).AsMatrix();
        for (int i = 0, top = 0; i < rows.Length; top += rows[i++][^1]!.Rows)
        {
            MatrixView.Require(rows[i].Length == i + 1);
            for (int j = 0, left = 0; j <= i; left += rows[j++][^1]!.Rows)
            {
                if (rows[i][j] is not { } block)
                    continue;
                MatrixView down = Axes(size, top, rows[i][i]!.Rows), across = Axes(size, left, rows[j][j]!.Rows);
                Affine placed = down.ToMatrix() * block * across.T.ToMatrix();
                sum += i == j ? placed : placed + placed.T;
            }
        }
        return sum;
    }

    /// <summary>The arguments are in the order of MathNet's <c>SubMatrix</c>.</summary>
    public Affine Block(int row, int rows, int column, int columns) =>
        Axes(Rows, row, rows).T.ToMatrix() * this * Axes(Columns, column, columns).ToMatrix();

    /// <summary>This 1 × 1 expression times a constant matrix.</summary>
    public Affine Times(Matrix<double> matrix)
    {
        MatrixView.Require(Rows == 1 && Columns == 1);
        var places = new List<SdpEntry>();
        foreach (Term term in Terms)
        {
            foreach ((int unknown, int p, int q, double value) in term.Places)
            {
                double weight = term.Left[0, p] * value * term.Right[0, q];
                for (int k = 0; k < matrix.ColumnCount && weight != 0; k++)
                    places.Add(new(unknown, k, k, weight));
            }
        }
        MatrixView identity = MatrixView.Identity(matrix.ColumnCount);
        Matrix<double> scaled = Dense.Times(matrix, identity, Constant[0, 0]).AsMatrix();
        return new(scaled, [new(((MatrixView)matrix).ToMatrix(), [.. places], identity.AsMatrix())]);
    }

    /// <summary>The value at the solver's x.</summary>
    public Matrix<double> At(double[] x)
    {
        MatrixView value = ((MatrixView)Constant).Copy();
        foreach (Term term in Terms)
        {
            MatrixView middle = MatrixView.Zeros(term.Left.ColumnCount, term.Right.ColumnCount);
            foreach ((int unknown, int p, int q, double weight) in term.Places)
                middle[p, q] += weight * x[unknown - 1];
            Dense.MultiplyAdd(value, 1, Dense.Times(term.Left, middle), term.Right.T());
        }
        return value.AsMatrix();
    }

    private static MatrixView Axes(int size, int first, int count) => MatrixView.Identity(size).ColumnRange(first, count);
}
