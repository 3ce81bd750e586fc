namespace AgentsSim.Design.Goals;

/// <summary>Spend or effort as an ellipsoid: ‖Root·x − Centre‖² ≤ SquaredRadius.</summary>
internal sealed record Ellipsoid(Limit Limit, MatrixView Root, double[] Centre, double SquaredRadius)
{
    /// <summary>Null for spend in a game in which it is not convex.</summary>
    public static Ellipsoid? Of(GoalProblem problem, Limit limit)
    {
        GameAtRest game = problem.Game;
        if (limit.Kind == LimitKind.Effort)
            return new(limit, game.G, game.D, limit.Level);
        if (CholeskyFactor.Of(problem.SpendForm) is not { } factor)
            return null;
        MatrixView centre = Dense.SolveLower(factor.Lower, MatrixView.OfColumn(Vectors.Scaled(game.D, 0.5)));
        return new(limit, factor.Lower.T.Copy(), centre.Data, limit.Level + Vectors.Dot(centre.Data, centre.Data));
    }

    /// <summary>Root·x − Centre.</summary>
    public double[] Offset(double[] x) => Vectors.Difference(Dense.Multiply(Root, x), Centre);
}

/// <summary>A price on an ellipsoid that is charged in advance, because it makes the aim concave.</summary>
internal sealed record Surcharge(Ellipsoid On, double Price);

/// <summary>
/// A goal as a <see cref="ConeProgram"/> whose numbers are near 1. Its variables are yₙ = (xₙ − originₙ)·√qₙ / size.
/// </summary>
internal sealed class ConvexForm
{
    private readonly double[] origin;
    private readonly double[] units;
    private readonly Surcharge? surcharge;

    // What turns each constraint's multiplier into its limit's shadow price.
    private readonly List<double> priceUnits = [];

    public ConvexForm(GoalProblem problem, Ellipsoid[] ellipsoids, Surcharge? surcharge, double[] origin, double size)
    {
        this.origin = origin;
        this.surcharge = surcharge;
        units = Array.ConvertAll(problem.Game.Q, q => size / Math.Sqrt(q));
        Limit[] linear = [.. problem.Limits.Where(limit => !limit.IsQuadratic)];
        Limits = [.. linear, .. ellipsoids.Select(each => each.Limit)];

        MatrixView curvature = problem.Curvature();
        double[] gradient = Vectors.Difference(Dense.Multiply(curvature, origin), problem.Slope);
        if (surcharge is { On: var on, Price: var price })
        {
            curvature = Matrices.Sum(curvature, problem.FormOf(on.Limit), 2 * price);
            Spans.Add(gradient, 2 * price, Dense.Multiply(on.Root.T, on.Offset(origin)));
        }
        double[] cost = Vectors.Of(units.Length, n => gradient[n] * units[n]);
        double aimUnit = Math.Max(Spans.Largest(cost), problem.Goal.Aim == Aim.Total ? 0 : size * size);
        curvature = Matrices.Scaled(Matrices.Scaled(curvature, units, units), 1 / aimUnit);

        Forms forms = FormsOf(problem);
        double[] subsidies = problem.Game.InterventionsHolding(origin);
        Halfspace[] halfspaces =
            [.. linear.Select(limit => HalfspaceOf(limit, problem.QuantityOf(limit, origin, subsidies), forms, aimUnit))];
        Ball[] balls = [.. ellipsoids.Select(each => BallOf(each, problem.FormOf(each.Limit), aimUnit))];
        Program = new(curvature, Vectors.Scaled(cost, 1 / aimUnit), forms.Rows, halfspaces, balls);
    }

    public ConeProgram Program { get; }

    /// <summary>The limit behind each of the program's constraints.</summary>
    public Limit[] Limits { get; }

    public double[] ActionsAt(double[] y) => Vectors.Of(y.Length, n => origin[n] + (units[n] * y[n]));

    /// <summary>The limits that have a price. Where both sides of one are reached, only their difference counts.</summary>
    public BindingLimit[] Binding(double[] multipliers)
    {
        double SignedPrice(int i) =>
            Limits[i].Sign * ((multipliers[i] * priceUnits[i]) + (Limits[i] == surcharge?.On.Limit ? surcharge.Price : 0));
        IEnumerable<BindingLimit> netted =
            from i in Enumerable.Range(0, Limits.Length)
            group SignedPrice(i) by (Limits[i].Kind, Limits[i].Index) into sides
            let net = sides.Sum()
            select new BindingLimit(sides.Key.Kind, sides.Key.Index, IsMax: net > 0, Math.Abs(net));
        return [.. netted.Where(limit => limit.Price != 0)];
    }

    // The caps' rows, and then G's if there is a budget.
    private Forms FormsOf(GoalProblem problem)
    {
        IReadOnlyList<Cap> caps = problem.Goal.Caps;
        int agents = problem.Agents;
        bool hasBudget = problem.Limits.Any(limit => limit.Kind == LimitKind.Budget);
        MatrixView columns = MatrixView.Zeros(agents, caps.Count + (hasBudget ? agents : 0));
        foreach ((int index, Cap cap) in caps.Index())
            cap.Weights.CopyTo(columns.Column(index));
        if (hasBudget)
            problem.Game.G.T().CopyTo(columns.ColumnRange(caps.Count, agents));
        columns = Dense.ScaleRows(units, columns);
        double[] lengths = Array.ConvertAll(Vectors.SquaredColumnNorms(columns), Math.Sqrt);
        return new(Dense.ScaleRows(Vectors.Reciprocals(lengths), columns.T), [.. units, .. lengths], caps.Count);
    }

    // A limit that lies far off is scaled down until its level is 1, so that it cannot swamp the others.
    private Halfspace HalfspaceOf(Limit limit, double atOrigin, Forms forms, double aimUnit)
    {
        int form = limit.Kind switch
        {
            LimitKind.Bounds => limit.Index,
            LimitKind.Cap => units.Length + limit.Index,
            _ => units.Length + forms.Caps + limit.Index,
        };
        double room = limit.Sign * (limit.Level - atOrigin);
        double scale = Math.Max(forms.Lengths[form], room);
        priceUnits.Add(aimUnit / scale);
        return new(form, limit.Sign * forms.Lengths[form] / scale, room / scale);
    }

    private Ball BallOf(Ellipsoid ellipsoid, MatrixView gram, double aimUnit)
    {
        double radius = Math.Sqrt(ellipsoid.SquaredRadius);
        double[] scales = Vectors.Scaled(units, 1 / radius);
        priceUnits.Add(aimUnit / (2 * ellipsoid.SquaredRadius));
        return new(
            Matrices.Scaled(ellipsoid.Root, null, scales), Matrices.Scaled(gram, scales, scales),
            Vectors.Scaled(ellipsoid.Offset(origin), -1 / radius));
    }

    /// <summary>Rows of length 1, and for each form what a unit of it is in the quantity that it stands for.</summary>
    private sealed record Forms(MatrixView Rows, double[] Lengths, int Caps);
}
