namespace AgentsSim.Design.Goals;

/// <summary>
/// The limits that a target is chosen within. An optimum often lies on the edge of the budget or of the bounds, where no
/// certificate holds and a controller can push only one way, so each limit is moved inward a little.
/// </summary>
/// <param name="Budget">In the log's sign.</param>
/// <param name="Bounds">Those of the actions.</param>
internal sealed record Margins(Budget? Budget, ActionBounds? Bounds)
{
    // A certificate needs the true u* inside the budget, with room to spare.
    private const double OverError = 2;

    // An error so large that it would take more than this share of a budget is not worth allowing for.
    private const double MostOfWidth = 0.2;

    /// <summary>
    /// The usual margin, and the wider ones that are tried if steering needs more room. Each is a share of the limit's own size,
    /// or of how far the log's interventions moved what it limits, if that is more.
    /// </summary>
    public static IReadOnlyList<double> Shares { get; } = [0.001, 0.005, 0.02, 0.1, 0.25];

    /// <param name="request">Its budget and its bounds.</param>
    /// <param name="game">The fitted game.</param>
    /// <param name="errors">How far each agent's u* can be off, if that is known and matters.</param>
    /// <param name="share">One of <see cref="Shares"/>.</param>
    public static Margins Of(DesignRequest request, GameAtRest game, double[]? errors, double share)
    {
        double[] Inside(double[] limits, double[] opposite, double[] ranges, double[]? errors) =>
            Vectors.Of(limits.Length, n => Moved(limits[n], opposite[n], ranges[n], errors?[n] ?? 0, share));
        (double[] low, double[] high) =
            Vectors.Ranges(request.Agents, request.Log.Episodes.SelectMany(episode => episode.Interventions));
        double[] probed = Vectors.Difference(high, low);
        double[] moved = Vectors.Of(request.Agents, n => probed[n] / game.Q[n]);
        Budget? budget = request.Options.Budget;
        ActionBounds? bounds = request.Options.Bounds;
        if (budget is not null)
            budget = new(Inside(budget.Min, budget.Max, probed, errors), Inside(budget.Max, budget.Min, probed, errors));
        if (bounds is not null)
            bounds = new(Inside(bounds.Min, bounds.Max, moved, null), Inside(bounds.Max, bounds.Min, moved, null));
        return new(budget, bounds);
    }

    /// <summary>What the aim would gain, by the shadow prices, if the limits were those of the options.</summary>
    public double Cost(DesignOptions options, IEnumerable<BindingLimit> binding) =>
        binding.Sum(limit => limit.Price * MarginAt(limit, options));

    private double MarginAt(BindingLimit limit, DesignOptions options) => limit switch
    {
        { Kind: LimitKind.Budget, IsMax: true } => options.Budget!.Max[limit.Index] - Budget!.Max[limit.Index],
        { Kind: LimitKind.Budget } => Budget!.Min[limit.Index] - options.Budget!.Min[limit.Index],
        { Kind: LimitKind.Bounds, IsMax: true } => options.Bounds!.Max[limit.Index] - Bounds!.Max[limit.Index],
        { Kind: LimitKind.Bounds } => Bounds!.Min[limit.Index] - options.Bounds!.Min[limit.Index],
        _ => 0,
    };

    private static double Moved(double limit, double opposite, double range, double error, double share)
    {
        if (!double.IsFinite(limit))
            return limit;
        double width = Math.Abs(opposite - limit);
        double margin = share * Math.Min(width, Math.Max(Math.Abs(limit), range));
        if (OverError * error <= MostOfWidth * width)
            margin += OverError * error;
        return limit + double.CopySign(margin, opposite - limit);
    }
}
