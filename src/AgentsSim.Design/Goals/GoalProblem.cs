namespace AgentsSim.Design.Goals;

/// <summary>One side of a limit: the quantity that it restricts is at most, or at least, <c>Level</c>.</summary>
internal sealed record Limit(LimitKind Kind, int Index, bool IsMax, double Level)
{
    public int Sign => IsMax ? 1 : -1;

    public bool IsQuadratic => Kind is LimitKind.Spend or LimitKind.Effort;
}

/// <summary>A goal in a known game: minimize ½xᵀHx − cᵀx over the actions at rest, within a list of limits.</summary>
internal sealed class GoalProblem
{
    /// <exception cref="InputException">The goal or a limit is malformed.</exception>
    public GoalProblem(GameAtRest game, EconomicGoal goal, Budget? budget, ActionBounds? bounds, IReadOnlyList<string> names)
    {
        Game = game;
        Goal = goal;
        Names = names;
        RequireWellFormed(goal, game.Agents);
        List<Limit> limits = [];
        if (budget is not null)
            limits.AddRange(OfAgents(LimitKind.Budget, budget.Min, budget.Max));
        if (bounds is not null)
            limits.AddRange(OfAgents(LimitKind.Bounds, bounds.Min, bounds.Max));
        foreach ((int index, Cap cap) in goal.Caps.Index())
            limits.AddRange(Sides(LimitKind.Cap, index, cap.Min, cap.Max));
        if (goal.Spend is { } spend)
            limits.Add(new(LimitKind.Spend, 0, IsMax: true, spend));
        if (goal.Effort is { } effort)
            limits.Add(new(LimitKind.Effort, 0, IsMax: true, effort));
        Limits = limits;
    }

    public GameAtRest Game { get; }

    public EconomicGoal Goal { get; }

    public IReadOnlyList<string> Names { get; }

    public IReadOnlyList<Limit> Limits { get; }

    public int Agents => Game.Agents;

    /// <summary>c.</summary>
    public double[] Slope => Goal.Aim switch
    {
        Aim.Welfare => Game.D,
        Aim.Payoffs => new double[Agents],
        _ => Vectors.Of(Agents, _ => Goal.Minimize ? -1 : 1),
    };

    /// <summary>GᵀG, with which effort is a quadratic form.</summary>
    public Matrix<double> EffortForm => field ??= Dense.Gram(Game.G);

    /// <summary>The symmetric part of G, with which spend is a quadratic form.</summary>
    public Matrix<double> SpendForm => field ??= Matrices.Scaled(Matrices.Sum(Game.G, Game.G.T()), 0.5);

    public static void RequireWellFormed(EconomicGoal goal, int agents)
    {
        if (goal.FaultFor(agents) is { } fault)
            throw new InputException($"The goal is malformed: {fault}.");
        if (agents > GameAtRest.MostAgents)
        {
            throw new InputException(
                $"A goal needs a dense fit of the whole game, and the limit for that is {GameAtRest.MostAgents} agents, not " +
                $"{agents}. Give a target, or caps without a goal.");
        }
    }

    /// <summary>H, in a new matrix.</summary>
    public MatrixView Curvature()
    {
        MatrixView curvature = Goal.Aim == Aim.Welfare ? Matrices.Scaled(SpendForm, 2) : MatrixView.Zeros(Agents, Agents);
        if (Goal.Aim != Aim.Total)
            Matrices.AddToDiagonal(curvature, Game.Q, -1);
        return curvature;
    }

    /// <summary>Half the Hessian of spend or of effort.</summary>
    public Matrix<double> FormOf(Limit quadratic) => quadratic.Kind == LimitKind.Spend ? SpendForm : EffortForm;

    /// <summary>The quantity that a limit restricts, for actions and the subsidies that hold them.</summary>
    public double QuantityOf(Limit limit, double[] x, double[] u) => limit.Kind switch
    {
        LimitKind.Budget => u[limit.Index],
        LimitKind.Bounds => x[limit.Index],
        LimitKind.Cap => Vectors.Dot(Goal.Caps[limit.Index].Weights, x),
        LimitKind.Spend => Vectors.Dot(u, x),
        _ => Vectors.Dot(u, u),
    };

    /// <summary>Some limits in words, those of the agents taken together.</summary>
    public string Describe(IEnumerable<Limit> limits) =>
        string.Join("; ", limits.GroupBy(limit => limit.Kind).Select(kind => Describe(kind.Key, [.. kind])));

    private static IEnumerable<Limit> Sides(LimitKind kind, int index, double min, double max)
    {
        if (double.IsFinite(min))
            yield return new(kind, index, IsMax: false, min);
        if (double.IsFinite(max))
            yield return new(kind, index, IsMax: true, max);
    }

    private string Describe(LimitKind kind, Limit[] limits)
    {
        string OfCap(Limit cap) =>
            $"cap {Wording.Quote(Goal.Caps[cap.Index].Name)} of at {(cap.IsMax ? "most" : "least")} " +
            Wording.Number(cap.Level, 6);
        int[] agents = [.. limits.Select(limit => limit.Index).Distinct()];
        return kind switch
        {
            LimitKind.Cap => Wording.List(limits, OfCap),
            LimitKind.Spend or LimitKind.Effort => $"{Wording.Key(kind)} of at most {Wording.Number(limits[0].Level, 6)}",
            _ when agents.Length == Agents && Agents > 1 => $"the {Wording.Key(kind)} of every agent",
            _ => $"the {Wording.Key(kind)} of {(agents.Length == 1 ? "agent" : "agents")} {Wording.List(agents, n => Names[n])}",
        };
    }

    private IEnumerable<Limit> OfAgents(LimitKind kind, double[] min, double[] max)
    {
        if (min.Length != Agents || max.Length != Agents || !Enumerable.Range(0, Agents).All(n => min[n] <= max[n]))
            throw new InputException($"Give the {Wording.Key(kind)} as a lower and then an upper limit for each agent.");
        return Enumerable.Range(0, Agents).SelectMany(n => Sides(kind, n, min[n], max[n]));
    }
}
