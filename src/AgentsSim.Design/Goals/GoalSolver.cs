namespace AgentsSim.Design.Goals;

/// <summary>
/// Searches for a goal's optimum, and returns only one that passes the <see cref="OptimalityCheck"/>. An aim that is not concave
/// is charged the least price on effort or spend that makes it so. If the best target then uses that limit up, it is the best
/// for the aim itself, as in a trust-region problem.
/// </summary>
internal sealed class GoalSolver
{
    private const int MostRescalings = 3;

    private readonly GoalProblem problem;
    private readonly CancellationToken cancel;
    private readonly Ellipsoid[] ellipsoids;
    private readonly double[] roots;
    private string? lastFlaw;

    private GoalSolver(GoalProblem problem, CancellationToken cancel)
    {
        this.problem = problem;
        this.cancel = cancel;
        IEnumerable<Limit> quadratic = problem.Limits.Where(limit => limit.IsQuadratic);
        ellipsoids = [.. quadratic.Select(limit => Ellipsoid.Of(problem, limit)).OfType<Ellipsoid>()];
        roots = Array.ConvertAll(problem.Game.Q, Math.Sqrt);
    }

    // Spend that is not convex is left out of the search. The check still holds the result against it.
    private bool IgnoresSpend => ellipsoids.Length < problem.Limits.Count(limit => limit.IsQuadratic);

    /// <exception cref="DesignException">The goal is infeasible, unbounded, or not of a kind that is solved exactly.</exception>
    public static Optimum Solve(GoalProblem problem, CancellationToken cancel) => new GoalSolver(problem, cancel).Run();

    private Optimum Run()
    {
        if (ellipsoids.FirstOrDefault(each => !(each.SquaredRadius > 0)) is { } empty)
            throw GoalRefusals.TooMuchRevenue(empty.Limit.Level, most: empty.SquaredRadius - empty.Limit.Level);
        if (problem.Goal.Aim == Aim.Total || CholeskyFactor.InPlace(problem.Curvature(), cancel) is not null)
        {
            return Search(surcharge: null)
                ?? throw (IgnoresSpend ? GoalRefusals.SpendNotConvex() : GoalRefusals.Inaccurate(lastFlaw));
        }
        if (problem.Limits.Count == 0)
            throw GoalRefusals.Unbounded(problem.Goal);
        foreach (Ellipsoid ellipsoid in ellipsoids.Reverse())
        {
            if (LuFactor.Of(ellipsoid.Root.T) is not { } root)
                continue;
            double least = Spectrum.Least(RelativeCurvature(root));
            if (Search(new(ellipsoid, Math.Max(0, -least / 2))) is { } optimum)
                return optimum;
        }
        throw GoalRefusals.NotConcave(problem.Goal, hasEllipsoid: ellipsoids.Length > 0, IgnoresSpend);
    }

    // The aim's curvature in the coordinates that make the ellipsoid a ball, from the factor of its transposed root.
    private MatrixView RelativeCurvature(LuFactor root) => root.Solve(root.Solve(problem.Curvature()).T());

    // The size of the solution is only guessed at first. A search that was scaled wrongly still shows the right size.
    private Optimum? Search(Surcharge? surcharge)
    {
        double[] origin = LuFactor.Of(problem.Game.G)?.Solve(problem.Game.D) ?? new double[problem.Agents];
        double size = FirstSize(origin);
        for (int attempt = 0; attempt < MostRescalings; attempt++)
        {
            var form = new ConvexForm(problem, ellipsoids, surcharge, origin, size);
            ConeSolution rough = InteriorPoint.Solve(form.Program, cancel);
            if (rough.Status == ConeStatus.Infeasible)
                throw GoalRefusals.Infeasible(problem.Describe(Conflict.In(form, rough, cancel)));
            if (rough.Status == ConeStatus.Unbounded)
                throw IgnoresSpend ? GoalRefusals.SpendNotConvex() : GoalRefusals.Unbounded(problem.Goal);

            ConeSolution polished = new Polish(form.Program, rough, cancel).Run();
            BindingLimit[] binding = form.Binding(polished.Multipliers);
            foreach (double[] target in Candidates(form.ActionsAt(polished.Point), surcharge))
            {
                var optimum = new Optimum(target, problem.Game.ValueAt(problem.Goal.Aim, target), binding);
                lastFlaw = OptimalityCheck.Flaw(problem, optimum);
                if (lastFlaw is null)
                    return optimum;
            }
            origin = form.ActionsAt(rough.Point);
            size = attempt == 0 && SizeOf(origin) > 0 ? SizeOf(origin) : size / 1000;
        }
        return null;
    }

    // With its surcharge the aim is flat along one direction. In a symmetric game the search may stop anywhere on that line, and
    // the optimum is where it leaves the ellipsoid.
    private IEnumerable<double[]> Candidates(double[] found, Surcharge? surcharge)
    {
        yield return found;
        if (surcharge is not { On: var ellipsoid })
            yield break;
        double[] offset = ellipsoid.Offset(found);
        double room = ellipsoid.SquaredRadius - Vectors.Dot(offset, offset);
        if (!(room > 0) || LuFactor.Of(ellipsoid.Root.T) is not { } transposed || LuFactor.Of(ellipsoid.Root) is not { } root)
            yield break;
        (double[] values, MatrixView vectors) = Spectrum.Decompose(RelativeCurvature(transposed));
        double[] flat = vectors.Column(Array.IndexOf(values, values.Min())).ToArray();
        double[] direction = root.Solve(flat);
        double along = Vectors.Dot(offset, flat);
        double reach = double.CopySign(Math.Sqrt((along * along) + room), direction.Sum());
        yield return Spans.Sum(1, found, reach - along, direction);
        yield return Spans.Sum(1, found, -reach - along, direction);
    }

    private double SizeOf(double[] actions) =>
        Spans.Norm(Vectors.Of(actions.Length, n => actions[n] * roots[n])) / Math.Sqrt(actions.Length);

    // How far the optimum may lie from where play rests unaided: about as far as the tightest kind of limit lets it.
    private double FirstSize(double[] rest)
    {
        List<double> reaches = [];
        Limit[] budget = [.. problem.Limits.Where(limit => limit is { Kind: LimitKind.Budget, Level: not 0 })];
        if (budget.Length > 0)
            reaches.Add(budget.Select(limit => Math.Abs(limit.Level) / roots[limit.Index]).Order().ElementAt(budget.Length / 2));
        if (problem.Goal.Effort is { } effort)
            reaches.Add(Math.Sqrt(effort / problem.Game.Q.Sum()));
        if (SizeOf(rest) > 0)
            reaches.Add(SizeOf(rest));
        return reaches.DefaultIfEmpty(1).Min();
    }
}
