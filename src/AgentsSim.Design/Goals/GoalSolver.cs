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
    private string? lastFlaw;

    private GoalSolver(GoalProblem problem, CancellationToken cancel)
    {
        this.problem = problem;
        this.cancel = cancel;
        IEnumerable<Limit> quadratic = problem.Limits.Where(limit => limit.IsQuadratic);
        ellipsoids = [.. quadratic.Select(limit => Ellipsoid.Of(problem, limit)).OfType<Ellipsoid>()];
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

    private Optimum? Search(Surcharge? surcharge)
    {
        double[] rest = LuFactor.Of(problem.Game.G)?.Solve(problem.Game.D) ?? new double[problem.Agents];
        bool hasPeak = problem.Goal.Aim == Aim.Welfare && surcharge is null;
        double[] sizes = SearchSizes.For(problem, ellipsoids, rest, hasPeak);
        try
        {
            if (Search(surcharge, rest, sizes[0]) is { } optimum)
                return optimum;
        }
        catch (DesignException refusal) when (sizes.Length > 1 && refusal.Reason != DesignFailure.GoalInfeasible)
        {
            // A limit that lies far beyond the search's size looks like none.
        }
        return sizes is [_, var larger] ? Search(surcharge, rest, larger) : null;
    }

    // The size is only a guess. A search that was scaled wrongly still shows the right one.
    private Optimum? Search(Surcharge? surcharge, double[] origin, double size)
    {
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
            double found = SearchSizes.Of(origin, problem.Game);
            size = attempt == 0 && found > 0 ? found : size / 1000;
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
}
