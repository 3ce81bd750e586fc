namespace AgentsSim.Design.Goals;

/// <summary>Chooses the target for a goal from a fit of the whole game, and checks one that is said to be so chosen.</summary>
internal sealed class TargetChoice
{
    // Of a margin, whose allowance for errors another processor may round differently.
    private const double Agreement = 1e-3;

    private readonly DesignRequest request;
    private readonly EconomicGoal goal;
    private readonly GameFit fit;
    private readonly GameAtRest game;

    // How far u* can be off, where the log leaves more open than rounding.
    private readonly double[]? errors;

    /// <exception cref="DesignException">The fit is too poor, or the goal has no optimum that can be proved.</exception>
    public TargetChoice(DesignRequest request, EconomicGoal goal, GameFit fit)
    {
        this.request = request;
        this.goal = goal;
        this.fit = fit;
        game = fit.AtRest(request);
        bool isUStarUncertain = !fit.IsExact || request.Options.NoiseBound > 0 || request.Log.ShiftError is not null;
        if (request.Options.Budget is null || fit.Misfit is not null || !isUStarUncertain)
            return;

        // The error of u* depends on the target, but hardly on its margins.
        double[] near = Choose(Margins.Shares[0]).Target;
        var steady = new SteadyStateInput(near, GameFit.Of(fit.Source, request with { Target = near }).UStarErrors());
        errors = steady.AllowingFor(request.Log.ShiftError).Errors;
    }

    /// <summary>Stands in for the target in a request that has none yet.</summary>
    public static double[] Placeholder(int agents, ActionBounds? bounds) => Vectors.Of(agents, n =>
        bounds?.Min.Length == agents && bounds.Max.Length == agents ? Math.Min(Math.Max(0, bounds.Min[n]), bounds.Max[n]) : 0);

    /// <exception cref="DesignException">The goal has no optimum that can be proved, within margins of that share.</exception>
    public BestTarget Choose(double share)
    {
        request.Report("choosing the target");
        var margins = Margins.Of(request, game, errors, share);
        Optimum best = GoalSolver.Solve(ProblemWithin(margins), request.Cancel);
        BindingLimit[] binding = Turned(best.Binding);
        return new(best.Target, new(goal, best.Value, binding, fit.Source)
        {
            Margin = share,
            Budget = margins.Budget,
            Bounds = margins.Bounds,
            MarginCost = margins.Cost(request.Options, binding),
            FitIsExact = fit.IsExact,
            Names = request.Log.Names,
        });
    }

    /// <summary>Null if the log bears out all that a design says of its goal.</summary>
    /// <exception cref="DesignException">The log gives no such fit as the design names.</exception>
    public static string? Flaw(DesignRequest request, double[] target, GoalChoice stated)
    {
        if (stated.Source.Kind == FitKind.DeclaredNetwork && request.Options.Network is null)
            return "The goal names a fit on a declared network, but the design has none.";
        var choice = new TargetChoice(request, stated.Goal, GameFit.Of(stated.Source, request));
        (Budget? budget, ActionBounds? bounds) = Margins.Of(request, choice.game, choice.errors, stated.Margin);
        DesignOptions options = request.Options;
        if (choice.fit.IsExact != stated.FitIsExact)
            return "The goal's fit_is_exact is not what the log gives.";
        bool hasMargins = Margins.Shares.Contains(stated.Margin)
            && Agree(stated.Budget?.Min, budget?.Min, options.Budget?.Min)
            && Agree(stated.Budget?.Max, budget?.Max, options.Budget?.Max)
            && Agree(stated.Bounds?.Min, bounds?.Min, options.Bounds?.Min)
            && Agree(stated.Bounds?.Max, bounds?.Max, options.Bounds?.Max);
        if (!hasMargins)
            return "The goal's margins within the budget and the bounds are not the ones that the log calls for.";

        var margins = new Margins(stated.Budget, stated.Bounds);
        var claimed = new Optimum(target, stated.Value, choice.Turned(stated.Binding));
        if (OptimalityCheck.Flaw(choice.ProblemWithin(margins), claimed) is { } flaw)
            return $"The target is not the best for its goal: {flaw}.";
        double cost = margins.Cost(options, stated.Binding);
        return Math.Abs(cost - stated.MarginCost) <= Agreement * cost
            ? null
            : "The goal's margin_cost is not what its prices give.";
    }

    private static bool Agree(double[]? stated, double[]? found, double[]? outer) => stated is null || found is null
        ? stated == found
        : stated.Index().All(each => each.Item == found[each.Index]
            || Math.Abs(each.Item - found[each.Index]) <= Agreement * Math.Abs(found[each.Index] - outer![each.Index]));

    // The game is solved in subsidies, so a budget of taxes is turned round.
    private GoalProblem ProblemWithin(Margins limits)
    {
        Budget? budget = limits.Budget;
        if (budget is not null && request.Options.Taxes)
            budget = new(Vectors.Scaled(budget.Max, -1), Vectors.Scaled(budget.Min, -1));
        return new(game, goal, budget, limits.Bounds, request.Log.Names);
    }

    // The most tax is the least subsidy.
    private BindingLimit[] Turned(IEnumerable<BindingLimit> binding)
    {
        bool IsTurned(BindingLimit limit) => request.Options.Taxes && limit.Kind == LimitKind.Budget;
        return [.. binding.Select(limit => IsTurned(limit) ? limit with { IsMax = !limit.IsMax } : limit)];
    }
}

internal sealed record BestTarget(double[] Target, GoalChoice Choice);
