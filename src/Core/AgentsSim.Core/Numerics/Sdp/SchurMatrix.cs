namespace AgentsSim.Core.Numerics.Sdp;

/// <summary>
/// M = A*A, whose entries are the scaled Fᵢ•Fⱼ. A variable is redundant if its Fᵢ is a combination of earlier ones. A penalty
/// on its diagonal entry then makes M regular, holds the variable at zero, and changes nothing else.
/// </summary>
internal sealed class SchurMatrix
{
    // A squared pivot this far below its diagonal entry has few correct digits left.
    private const double WeakPivot = 1e-12;

    // A combination of matrices that cancels to this share of its terms counts as zero.
    private const double Cancelled = 1e-10;

    private readonly ConeProduct cones;
    private readonly CancellationToken cancel;
    private readonly MatrixView entries;
    private readonly double[] diagonal;
    private readonly List<int> redundant = [];

    /// <summary>Finds the redundant variables, and factors M at the starting point.</summary>
    public SchurMatrix(ConeProduct cones, CancellationToken cancel)
    {
        (this.cones, this.cancel) = (cones, cancel);
        (entries, diagonal) = (MatrixView.Zeros(cones.Variables, cones.Variables), new double[cones.Variables]);
        if (Refactor() && HasStrongPivots)
            return;
        Assemble();
        FindWeakPivots();
        if (Refactor() && redundant.RemoveAll(variable => !IsCombination(variable)) > 0)
            Refactor();
    }

    public IReadOnlyList<int> Redundant => redundant;

    /// <summary>The latest factor, or null if M was not positive definite in floating point.</summary>
    public CholeskyFactor? Factor { get; private set; }

    public bool HasStrongPivots
    {
        get
        {
            for (int i = 0; i < diagonal.Length; i++)
            {
                if (entries[i, i] * entries[i, i] < WeakPivot * diagonal[i])
                    return false;
            }
            return Factor is not null;
        }
    }

    public static double Penalty(double size) => size > 0 ? size : 1;

    /// <summary>
    /// Factors M at the cones' present scaling, with its diagonal enlarged by the share <paramref name="shift"/>.
    /// </summary>
    public bool Refactor(double shift = 0)
    {
        Assemble();
        for (int i = 0; i < diagonal.Length; i++)
            entries[i, i] *= 1 + shift;
        foreach (int i in redundant)
            entries[i, i] += Penalty(diagonal[i]);
        Factor = CholeskyFactor.InPlace(entries, cancel);
        return Factor is not null;
    }

    /// <summary>A direction that changes no matrix and, if any such direction does, lowers the cost.</summary>
    public double[]? FreeDescent(double[] cost)
    {
        if (redundant.Count == 0 || Factor is null)
            return null;
        double[] response = Factor.Solve(cost), penalties = new double[cost.Length];
        foreach (int i in redundant)
            penalties[i] = -Penalty(diagonal[i]) * response[i];
        return Factor.Solve(penalties);
    }

    private void Assemble()
    {
        Array.Clear(entries.Data);
        cones.AddSchur(entries, cancel);
        for (int i = 0; i < diagonal.Length; i++)
            diagonal[i] = entries[i, i];
    }

    /// <summary>Eliminates column by column, passing over each that the earlier ones have used up.</summary>
    private void FindWeakPivots()
    {
        for (int j = 0; j < entries.Rows; j++)
        {
            cancel.ThrowIfCancellationRequested();
            Span<double> column = entries.Column(j, j);
            if (column[0] <= WeakPivot * diagonal[j])
            {
                redundant.Add(j);
                continue;
            }
            for (int k = 1; k < column.Length; k++)
            {
                if (column[k] != 0)
                    Spans.Add(entries.Column(j + k, j + k), -column[k] / column[0], column[k..]);
            }
        }
    }

    /// <summary>M holds squares, so a weak pivot only shows a dependence to six digits. This looks at the matrices.</summary>
    private bool IsCombination(int variable)
    {
        cancel.ThrowIfCancellationRequested();
        var pull = new double[diagonal.Length];
        pull[variable] = diagonal[variable];
        return Spans.Norm(cones.Combine(Factor!.Solve(pull), 0)) <= Cancelled * Math.Sqrt(diagonal[variable]);
    }
}
