namespace AgentsSim.Design.Goals;

/// <summary>Finds the limits that make a goal infeasible. A proof of that draws on all that it can, needed or not.</summary>
internal static class Conflict
{
    // A limit with less than this share of the proof's largest weight plays no part in it.
    private const double LeastShare = 1e-4;

    // Leaving out a group costs a search.
    private const int MostTried = 10;

    /// <summary>Leaves out the budget, the bounds, each cap, spend and effort in turn, if the rest still conflict.</summary>
    public static IEnumerable<Limit> In(ConvexForm form, ConeSolution proof, CancellationToken cancel)
    {
        (LimitKind, int) GroupOf(int i) => (form.Limits[i].Kind, form.Limits[i].Kind == LimitKind.Cap ? form.Limits[i].Index : 0);
        int[] kept = [.. Enumerable.Range(0, form.Limits.Length)];
        foreach (var group in kept.Select(GroupOf).Distinct().Take(MostTried).ToArray())
        {
            int[] rest = [.. kept.Where(i => GroupOf(i) != group)];
            ConeSolution without = InteriorPoint.Solve(Within(form.Program, rest), cancel);
            if (without.Status != ConeStatus.Infeasible)
                continue;
            kept = rest;
            proof = without;
        }
        double least = LeastShare * proof.Multipliers.Max();
        return kept.Where((_, place) => proof.Multipliers[place] > least).Select(i => form.Limits[i]);
    }

    // Some of the constraints, with nothing to minimize.
    private static ConeProgram Within(ConeProgram program, int[] constraints)
    {
        int firstBall = program.Halfspaces.Length;
        return new(
            MatrixView.Zeros(program.Variables, program.Variables), new double[program.Variables], program.Rows,
            [.. constraints.Where(i => i < firstBall).Select(i => program.Halfspaces[i])],
            [.. constraints.Where(i => i >= firstBall).Select(i => program.Balls[i - firstBall])]);
    }
}
