namespace AgentsSim.Design.Goals;

/// <summary>Why no target is chosen for a goal, and what would help.</summary>
internal static class GoalRefusals
{
    public static DesignException Infeasible(string limits) => new(
        DesignFailure.GoalInfeasible,
        $"The goal is infeasible: no state of rest meets all of these limits: {limits}. Ease one of them.");

    public static DesignException TooMuchRevenue(double spend, double most) => new(
        DesignFailure.GoalInfeasible,
        $"The goal is infeasible: a spend of {Wording.Number(spend, 6)} asks for more revenue than taxes can raise. " +
        $"Set spend above {Wording.Number(-most, 6)}.");

    public static DesignException Unbounded(EconomicGoal goal)
    {
        string fix = goal.Aim == Aim.Total ? "a budget, bounds, a cap, spend or effort" : "effort or spend";
        return new(
            DesignFailure.GoalUnbounded,
            $"The goal is unbounded: nothing keeps {Subject(goal)} from {(goal.Minimize ? "falling" : "rising")} without end. " +
            $"Limit it by {fix}.");
    }

    public static DesignException NotConcave(EconomicGoal goal, bool hasEllipsoid, bool ignoresSpend)
    {
        string cause = goal.Aim == Aim.Payoffs
            ? "the sum of the payoffs is convex in the actions"
            : "welfare is not concave in this game, since Q − WP − PᵀW is not positive definite";
        string solvable = ignoresSpend ? "effort" : "effort or spend";
        string fix = hasEllipsoid
            ? "Here other limits bind so that no target can be proved the best. Lower effort or spend, or ease the other limits."
            : $"It is solved exactly under a limit on {solvable}, so set one.";
        return new(
            DesignFailure.GoalNotSolvable,
            $"The goal cannot be solved exactly: {cause}, so it may have many local optima. {fix}");
    }

    public static DesignException SpendNotConvex() => new(
        DesignFailure.GoalNotSolvable,
        "The goal cannot be solved exactly: spend is not convex in this game, since the symmetric part of Q − WP is not " +
        "positive definite, and the other limits do not keep the target within it. Limit effort in place of spend.");

    public static DesignException Inaccurate(string? flaw) => new(
        DesignFailure.GoalNotSolvable,
        $"The goal cannot be solved exactly: the best target that was found fails the check, since {flaw}. " +
        "The limits may leave almost no room, or the game may be close to having no equilibrium. Ease the tightest limit.");

    private static string Subject(EconomicGoal goal) => goal.Aim switch
    {
        Aim.Welfare => "welfare",
        Aim.Payoffs => "the sum of the payoffs",
        _ => "the total",
    };
}
