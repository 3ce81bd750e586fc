namespace AgentsSim.Design.Goals;

/// <summary>Guesses how far an optimum lies from unaided play, as a root mean square of the actions times √q.</summary>
internal static class SearchSizes
{
    // A search copes with a guess that is off by less than this factor.
    private const double Tolerated = 1e3;

    // A limit that lies nearer than this share of the actions is reached already, and says nothing of the size.
    private const double Reached = 1e-9;

    public static double Of(double[] actions, GameAtRest game) =>
        Math.Sqrt(Vectors.Of(actions.Length, n => game.Q[n] * actions[n] * actions[n]).Average());

    /// <summary>The distance to the tightest kind of limit, and then to the loosest limit if that is far larger.</summary>
    public static double[] For(GoalProblem problem, Ellipsoid[] ellipsoids, double[] rest, bool hasPeak)
    {
        GameAtRest game = problem.Game;
        double[] subsidies = game.InterventionsHolding(rest);
        double Room(Limit limit) => limit.Sign * (limit.Level - problem.QuantityOf(limit, rest, subsidies)) / limit.Kind switch
        {
            LimitKind.Budget => Math.Sqrt(game.Q[limit.Index]),
            LimitKind.Bounds => 1 / Math.Sqrt(game.Q[limit.Index]),
            _ => problem.Goal.Caps[limit.Index].Weights.Select((weight, n) => Math.Abs(weight) / Math.Sqrt(game.Q[n])).Sum(),
        };

        double Radius(Ellipsoid ellipsoid) =>
            Math.Sqrt(ellipsoid.SquaredRadius / (ellipsoid.Limit.Kind == LimitKind.Effort ? game.Q.Sum() : game.Agents));

        double own = Of(rest, game);
        Limit[] linear = [.. problem.Limits.Where(limit => !limit.IsQuadratic)];
        List<double> reaches =
        [
            .. linear.Where(limit => Room(limit) > Reached * own).GroupBy(limit => limit.Kind)
                .Select(kind => kind.Select(Room).Order().ElementAt(kind.Count() / 2)),
            .. ellipsoids.Select(Radius),
        ];
        if ((hasPeak || reaches.Count == 0) && own > 0)
            reaches.Add(own);

        // The optimum is at least as far off as the limit that is broken the worst.
        double broken = linear.Select(limit => -Room(limit)).Append(0).Max();
        double first = Math.Max(broken, reaches.DefaultIfEmpty(1).Min());
        double last = reaches.Concat(linear.Select(Room)).Append(0).Max();
        return last > Tolerated * first ? [first, last] : [first];
    }
}
