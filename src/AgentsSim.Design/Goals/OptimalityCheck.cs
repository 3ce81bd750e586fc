namespace AgentsSim.Design.Goals;

/// <summary>
/// Checks that no state of rest within the limits is better than a target. The prices make a Lagrangian. If it is concave and
/// level at the target, and only limits that are reached have a price, the target is a global optimum, even where the aim itself
/// is not concave. This shares no code with the search.
/// </summary>
internal sealed class OptimalityCheck
{
    /// <summary>Each condition must hold to this share of the terms that make it up.</summary>
    public const double Tolerance = 1e-7;

    // The rounding in u = Gx − d, as a share of its terms. It matters where u is far smaller than they are.
    private const double RoundingShare = 1e-11;

    private readonly GoalProblem problem;
    private readonly GameAtRest game;
    private readonly double[] x;
    private readonly double[] u;
    private readonly double[] prices;

    // What counts as large for each action and each subsidy. An action times √q has the same unit for all agents.
    private readonly double[] actionSizes;
    private readonly double[] subsidySizes;

    private OptimalityCheck(GoalProblem problem, double[] target, double[] prices)
    {
        this.problem = problem;
        this.prices = prices;
        game = problem.Game;
        x = target;
        u = game.InterventionsHolding(x);
        double[] roots = Array.ConvertAll(game.Q, Math.Sqrt);
        double size = Vectors.Of(x.Length, n => Math.Max(Math.Abs(x[n]) * roots[n], Math.Abs(game.D[n]) / roots[n])).Max();
        actionSizes = Vectors.Of(x.Length, n => size / roots[n]);
        subsidySizes = Vectors.AbsoluteProduct(game.G, actionSizes);
    }

    private double SpendPrice => PriceOf(LimitKind.Spend);

    private double EffortPrice => PriceOf(LimitKind.Effort);

    /// <summary>Null if the optimum is one, with the value that it states.</summary>
    public static string? Flaw(GoalProblem problem, Optimum optimum)
    {
        if (optimum.Target.Length != problem.Agents || !double.IsFinite(Spans.Largest(optimum.Target)))
            return "the target does not have a finite number for each agent";
        if (PricesOf(problem, optimum.Binding) is not { } prices)
            return "a shadow price is not a finite number above 0, is stated twice, or belongs to no limit of the goal";
        var check = new OptimalityCheck(problem, optimum.Target, prices);
        return check.LimitFlaw() ?? check.SlopeFlaw() ?? check.CurvatureFlaw() ?? check.ValueFlaw(optimum.Value);
    }

    private static double[]? PricesOf(GoalProblem problem, IReadOnlyList<BindingLimit> binding)
    {
        var places = problem.Limits.Index().ToDictionary(each => each.Item with { Level = 0 }, each => each.Index);
        double[] prices = new double[places.Count];
        foreach (BindingLimit limit in binding)
        {
            if (!places.Remove(new(limit.Kind, limit.Index, limit.IsMax, 0), out int place))
                return null;
            if (limit.Price is not (> 0 and < double.PositiveInfinity))
                return null;
            prices[place] = limit.Price;
        }
        return prices;
    }

    private static double[] Sizes(double[] values) => Array.ConvertAll(values, Math.Abs);

    private double PriceOf(LimitKind kind) =>
        problem.Limits.Zip(prices).Where(each => each.First.Kind == kind).Sum(each => each.Second);

    private string? LimitFlaw()
    {
        foreach ((Limit limit, double price) in problem.Limits.Zip(prices))
        {
            double excess = limit.Sign * (problem.QuantityOf(limit, x, u) - limit.Level);
            double allowed = Allowance(limit);
            if (!(excess <= allowed))
                return $"the target passes {problem.Describe([limit])} by {Wording.Number(excess)}";
            if (price > 0 && excess < -allowed)
                return $"{problem.Describe([limit])} has a price, though the target misses it by {Wording.Number(-excess)}";
        }
        return null;
    }

    private double Allowance(Limit limit) => limit.Kind switch
    {
        LimitKind.Budget => (Tolerance * Spans.Largest(u)) + (RoundingShare * subsidySizes[limit.Index]),
        LimitKind.Bounds => Tolerance * actionSizes[limit.Index],
        LimitKind.Cap => Tolerance * Vectors.Dot(Sizes(problem.Goal.Caps[limit.Index].Weights), actionSizes),
        LimitKind.Spend =>
            (Tolerance * Vectors.Dot(Sizes(u), actionSizes)) + (RoundingShare * Vectors.Dot(subsidySizes, actionSizes)),
        _ => (Tolerance * limit.Level) + (RoundingShare * Vectors.Dot(Sizes(u), subsidySizes)),
    };

    // The Lagrangian's gradient is Gᵀ·(what the limits charge for u) + (what they charge for x) − (the aim's own).
    private string? SlopeFlaw()
    {
        int agents = x.Length;

        // Welfare is the payoffs less what is spent.
        double onSpend = SpendPrice + (problem.Goal.Aim == Aim.Welfare ? 1 : 0);
        double[] slope = problem.Slope;
        double[] own = problem.Goal.Aim == Aim.Total ? slope : Vectors.Of(agents, n => game.Q[n] * x[n]);
        double[] onSubsidies = Spans.Sum(onSpend, x, 2 * EffortPrice, u);
        double[] onActions = Spans.Sum(onSpend, u, -1, own);
        double[] terms = Spans.Sum(onSpend, Sizes(game.D), 1, Sizes(own));
        foreach ((Limit limit, double price) in problem.Limits.Zip(prices))
        {
            if (limit.Kind == LimitKind.Budget)
                onSubsidies[limit.Index] += limit.Sign * price;
            else if (limit.Kind == LimitKind.Bounds)
                onActions[limit.Index] += limit.Sign * price;
            else if (limit.Kind == LimitKind.Cap)
                Spans.Add(onActions, limit.Sign * price, problem.Goal.Caps[limit.Index].Weights);
        }
        double[] gradient = Vectors.Sum(Dense.Multiply(game.G.T(), onSubsidies), onActions);
        terms = Vectors.Sum(terms, Vectors.AbsoluteProduct(game.G.T(), Sizes(onSubsidies)));
        double size = Vectors.Of(agents, n => terms[n] / Math.Sqrt(game.Q[n])).Max();
        int worst = Enumerable.Range(0, agents).MaxBy(n => Math.Abs(gradient[n]) / Math.Sqrt(game.Q[n]));
        return Math.Abs(gradient[worst]) <= Tolerance * size * Math.Sqrt(game.Q[worst])
            ? null
            : $"at the shadow prices, moving the action of agent {problem.Names[worst]} still gains " +
                $"{Wording.Number(Math.Abs(gradient[worst]))} a unit";
    }

    private string? CurvatureFlaw()
    {
        MatrixView curvature = problem.Curvature();
        double[] sizes = Sizes(Vectors.Diagonal(curvature));
        foreach ((Limit limit, double price) in problem.Limits.Zip(prices))
        {
            if (!limit.IsQuadratic || price == 0)
                continue;
            curvature = Matrices.Sum(curvature, problem.FormOf(limit), 2 * price);
            Spans.Add(sizes, 2 * price, Vectors.Diagonal(problem.FormOf(limit)));
        }
        if (sizes.Max() == 0)
            return null;
        Matrices.AddToDiagonal(curvature, sizes, Tolerance);
        return CholeskyFactor.OverwriteLower(curvature)
            ? null
            : "at the shadow prices the aim is not concave, so a better target may lie elsewhere";
    }

    private string? ValueFlaw(double stated)
    {
        double value = game.ValueAt(problem.Goal.Aim, x);
        double size = problem.Goal.Aim == Aim.Total ? actionSizes.Sum() : Vectors.Dot(subsidySizes, actionSizes);
        return Math.Abs(value - stated) <= Tolerance * size
            ? null
            : $"the aim at the target is {Wording.Number(value, 8)}, not {Wording.Number(stated, 8)}";
    }
}
