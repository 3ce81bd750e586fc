namespace AgentsSim.Regulator.Policies;

/// <summary>A probe's log after one more round. Without interventions the probe is over: it is complete, or abandoned.</summary>
internal sealed record ProbeStep(Episode Log, double[]? Interventions = null, string? WhyAbandoned = null);

/// <summary>Chooses the interventions of a probe that is taken while steering, which is one unbroken episode.</summary>
internal sealed class Reprober(RegulatorSettings settings, RandomKey key)
{
    private const string NeverHeldStill =
        "No part of the probe fits one fixed game: the game keeps changing, or is noisy or not linear.";

    private IProbePlan? plan;

    /// <summary>A new probe, or a new goal, needs a new plan.</summary>
    public void DropPlan() => plan = null;

    public ProgressReport Progress(int played) => ProbeLength.Progress("Probing again", plan?.Outlook, played);

    /// <summary>The round that ends the probe is the design's start, and no part of its log.</summary>
    public ProbeStep Next(Episode log, double[] actions, long row, Goal goal, CoveredTiming timing)
    {
        plan ??= PlanFor(goal);
        int played = log.Interventions.Count;
        Episode open = log with { Actions = [.. log.Actions, actions] };
        if (played == SpoiledProbe.RoundsToTell(actions.Length) && WhyHopeless(open, timing) is { } hopeless)
            return new(log, WhyAbandoned: hopeless);

        double[]? issued = plan.NextInterventions([open], row);
        if (issued is null)
            return new(log);
        if (ProbeLength.WhyEnded(plan.Outlook, played, settings.Probe.Limit) is { } tooLong)
            return new(log, WhyAbandoned: tooLong);
        return new(open with { Interventions = [.. open.Interventions, issued] }, issued);
    }

    /// <summary>Null unless the log shows that probing once more would not help.</summary>
    public string? WhyHopeless(Episode log, CoveredTiming timing) =>
        !timing.HasDelay && SpoiledProbe.NeverHeldStill(log, settings.Design) ? NeverHeldStill : null;

    private IProbePlan PlanFor(Goal goal)
    {
        DesignOptions options = settings.Design with { Budget = goal.Budget };
        ProbeSettings unbroken = settings.Probe with { Restarts = false, Guard = null };
        return Designer.PlanProbe(goal.Target, options, unbroken, key.Value);
    }
}
