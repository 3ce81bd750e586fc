namespace AgentsSim.Design.Goals;

/// <summary>How steering goes in a rehearsal, from best to worst.</summary>
internal enum RehearsalOutcome { Settles, Lingers, RunsAway }

/// <summary>Plays a design on the fitted game. It proves nothing, and only decides how wide a margin the target keeps.</summary>
internal static class Rehearsal
{
    // Well within the 5,000 rounds that a run steers for by default.
    private const int MostRounds = 3000;

    // Of the larger of the target and the start's distance from it.
    private const double Settled = 1e-6;
    private const double Runaway = 1e6;

    private const int CalmRounds = 10;

    public static RehearsalOutcome Of(ControllerDesign design, FittedModel model, CancellationToken cancel)
    {
        double[] start = design.Start ?? design.Target;
        double scale = Math.Max(Spans.Largest(design.Target), Spans.Largest(Vectors.Difference(start, design.Target)));
        IController controller = design.CreateController();
        CompressedRows[] ofActions = Array.ConvertAll(model.ActionLags, CompressedRows.Of);
        CompressedRows[] ofInterventions = Array.ConvertAll(model.InterventionLags, CompressedRows.Of);
        double[][] actions = [.. ofActions.Select(_ => start)];
        double[][] issued = [.. ofInterventions.Select(_ => new double[start.Length])];
        int calm = 0;
        for (int round = 0; round < MostRounds && calm < CalmRounds; round++)
        {
            cancel.ThrowIfCancellationRequested();
            issued = [controller.Intervene(actions[0]), .. issued[..^1]];
            double[] next = [.. model.Constant];
            foreach ((CompressedRows lag, double[] values) in ofActions.Zip(actions).Concat(ofInterventions.Zip(issued)))
                lag.AddProduct(next, values);
            for (int n = 0; design.Bounds is { } bounds && n < next.Length; n++)
                next[n] = Math.Clamp(next[n], bounds.Min[n], bounds.Max[n]);
            actions = [next, .. actions[..^1]];
            double error = Spans.Largest(Vectors.Difference(next, design.Target));
            if (!(error <= Runaway * scale))
                return RehearsalOutcome.RunsAway;
            calm = error <= Settled * scale ? calm + 1 : 0;
        }
        return calm == CalmRounds ? RehearsalOutcome.Settles : RehearsalOutcome.Lingers;
    }
}
