namespace AgentsSim.Design.Identification;

/// <summary>The best responses x(k+1) = c + Mx(k) + Bu(k) that fit a log best, and what they leave unexplained.</summary>
internal sealed class ResponseFit : IFittedResponses, IResiduals
{
    // Least squares leaves up to five times the least rounding in an exact log. Much more is the trace of others' inputs.
    private const double UsualRounding = 16;

    private readonly double[] termSizes;

    private ResponseFit(
        Transition[] transitions, MatrixView regressors, MatrixView responses, MatrixView factor, Matrix<double> coefficients)
    {
        int n = responses.Rows;
        Regressors = regressors;
        Factor = factor;
        Weights = [.. transitions.Select(each => each.Weight)];
        Constant = coefficients.Block(0, n, 0, 1).Copy().Data;
        Coupling = coefficients.Block(0, n, 1, n).ToMatrix();
        Response = coefficients.Block(0, n, 1 + n, n).ToMatrix();
        termSizes = Vectors.Sum(Vectors.AbsoluteProduct(coefficients, RowPeaks(regressors)), RowPeaks(responses));

        Residuals = responses.T.Copy();
        Dense.MultiplyAdd(Residuals, -1, regressors.T, coefficients.T());
        Unexplained = Vectors.SquaredColumnNorms(Residuals);
        Largest = Vectors.Of(n, agent => Spans.Largest(Residuals.Column(agent)));
        IsExact = Enumerable.Range(0, n).All(agent => Exactness.Explains(Largest[agent], termSizes[agent]));
    }

    /// <summary>M, which is Q⁻¹WP.</summary>
    public Matrix<double> Coupling { get; }

    /// <summary>B, which is Q⁻¹.</summary>
    public Matrix<double> Response { get; }

    public double[] Constant { get; }

    /// <summary>A weighted column [1; x(k); u(k)] for each round.</summary>
    public MatrixView Regressors { get; }

    /// <summary>The triangular factor of the regressors.</summary>
    public MatrixView Factor { get; }

    public double[] Weights { get; }

    public MatrixView Residuals { get; }

    /// <summary>Each agent's sum of squared residuals.</summary>
    public double[] Unexplained { get; }

    public double[] Largest { get; }

    /// <summary>Whether rounding explains the residuals.</summary>
    public bool IsExact { get; }

    public int Agents => Constant.Length;

    public int Rounds => Weights.Length;

    /// <summary>The rounds beyond the unknowns: those in which an error can show.</summary>
    public int Freedom => Rounds - Factor.Rows;

    /// <summary>B was taken to be diagonal, and that left no more than the rounding that any fit leaves.</summary>
    public bool HasOwnInputs { get; private init; }

    /// <summary>Null if the log does not determine the fit.</summary>
    public static ResponseFit? Of(Transition[] transitions, CancellationToken cancel, bool tryOwnInputs = false)
    {
        int n = transitions[0].Actions.Length;
        MatrixView regressors = MatrixView.Zeros(1 + 2 * n, transitions.Length);
        MatrixView responses = MatrixView.Zeros(n, transitions.Length);
        foreach ((int k, Transition each) in transitions.Index())
        {
            Span<double> column = regressors.Column(k);
            column[0] = each.Weight;
            Spans.Add(column.Slice(1, n), each.Weight, each.Actions);
            Spans.Add(column[(1 + n)..], each.Weight, each.Interventions);
            Spans.Add(responses.Column(k), each.Weight, each.Next);
        }
        if (LeastSquares.IfDetermined(regressors.T, cancel) is not { } fit)
            return null;
        if (tryOwnInputs)
        {
            Matrix<double> quick = fit.SolveExactlyForOwnInputs(responses.T);
            var own = new ResponseFit(transitions, regressors, responses, fit.Factor, quick) { HasOwnInputs = true };
            bool OnlyRounds(int agent) => own.StandardError(agent) <= UsualRounding * own.LeastRounding(agent);
            if (own.IsExact && Enumerable.Range(0, n).All(OnlyRounds))
                return own;
        }
        return new(transitions, regressors, responses, fit.Factor, fit.Solve(responses.T).T().ToMatrix());
    }

    public double Moved(int agent) => Math.Abs(Response[agent, agent] * Factor[1 + Agents + agent, 1 + Agents + agent]);

    public MatrixView Basis() => Dense.SolveLower(Factor.T, Regressors);

    public double RoundingError(int agent) =>
        Exactness.Safety * Math.Max(LeastRounding(agent), IsExact ? StandardError(agent) : 0);

    private double LeastRounding(int agent) => Rounding.Unit * 2 * termSizes[agent];

    private double StandardError(int agent) => Math.Sqrt(Unexplained[agent] / Freedom);

    private static double[] RowPeaks(MatrixView a)
    {
        double[] low = new double[a.Rows], high = new double[a.Rows];
        for (int j = 0; j < a.Columns; j++)
            Spans.Widen(low, high, a.Column(j));
        return Vectors.Of(a.Rows, i => Math.Max(-low[i], high[i]));
    }
}
