namespace AgentsSim.Regulator.Policies;

/// <summary>A baseline without feedback: it probes as the paper's regulator does, and then holds its estimate of u*.</summary>
internal sealed class ConstantPolicy(RegulatorBrief brief, RandomKey probeKey, RegulatorMemory? memory) : IPolicy
{
    private readonly RegulatorSettings settings = brief.Settings;
    private readonly DesignedPolicy prober = new(brief, probeKey, memory);

    // The u* of the first target and of each later one, end to end.
    private double[]? estimates = memory?.Controller;

    public IReadOnlyList<Episode> Probe => estimates is null ? prober.Probe : [];

    public double[]? SaveState() => estimates;

    public Decision Decide(Observation seen)
    {
        if (seen.Phase == RunPhase.Probe)
            return prober.Decide(seen);
        int agents = settings.Target.Length, first = agents * settings.Goals.Count(goal => goal.Round <= seen.SteerRound);
        Budget? budget = settings.GoalAt(seen.SteerRound).Budget;
        return new(seen.IsLast ? null : Saturation.Of(estimates![first..(first + agents)], budget));
    }

    public DesignResult Design(IProgress<ProgressReport>? progress, CancellationToken cancel)
    {
        if (prober.WhyProbeFellShort() is { } shortfall)
            return new(null, shortfall);

        // The gains are not used, so neither the budget nor the decay may stand in the estimate's way.
        DesignOptions plain = settings.Design with { Budget = null, Decay = null, Objective = DesignObjective.Region };
        RegulatorSettings free = settings with { Design = plain };
        double[]? Estimate(Goal goal) =>
            ProbeDesign.Of(new(brief.NamesOrIds(), Probe), free with { Target = goal.Target }, progress, cancel).UStar;
        try
        {
            double[]?[] found = [.. settings.Goals.Prepend(settings.FirstGoal).Select(Estimate)];
            if (found.Contains(null))
                return new(null, "The probe gave no estimate of u* for policy constant to hold.");
            estimates = [.. found.SelectMany(estimate => estimate!)];
            return new(null, null);
        }
        catch (DesignException refusal)
        {
            return new(null, refusal.Message);
        }
    }
}
