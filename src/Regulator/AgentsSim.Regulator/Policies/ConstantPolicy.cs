using AgentsSim.Regulator.Choosing;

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

        IReadOnlyList<Episode> episodes = Probe;
        List<double> found = [];
        List<ChosenTarget> chosen = [];
        try
        {
            foreach (Goal goal in settings.Goals.Prepend(settings.FirstGoal))
            {
                ControllerDesign design = ProbeDesign.Of(new(brief.NamesOrIds(), episodes), ForEstimate(goal), progress, cancel);
                if (design.UStar is null)
                    return new(null, "The probe gave no estimate of u* for policy constant to hold.");
                found.AddRange(design.UStar);
                chosen.AddRange(ChosenTarget.Of(design, Math.Max(0, goal.Round)));
            }
            estimates = [.. found];
            return ProbeDesign.WithChosen(new(null, null), chosen, episodes, settings.Probe);
        }
        catch (DesignException refusal)
        {
            return new(null, refusal.Message);
        }
    }

    // The gains are not used, so the decay may not stand in the estimate's way. Nor may the budget, unless it limits a choice.
    private RegulatorSettings ForEstimate(Goal goal)
    {
        Budget? budget = settings.EconomicGoal is null ? null : goal.Budget;
        DesignOptions plain = settings.Design with { Budget = budget, Decay = null, Objective = DesignObjective.Region };
        return settings.For(goal) with { Design = plain };
    }
}
