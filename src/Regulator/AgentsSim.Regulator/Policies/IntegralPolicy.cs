namespace AgentsSim.Regulator.Policies;

/// <summary>A baseline without a probe: u ← sat(u + gain·(x* − x)), from u = 0. A gain of 0 leaves the agents alone.</summary>
internal sealed class IntegralPolicy(RegulatorSettings settings, double gain, RegulatorMemory? memory) : IPolicy
{
    private double[] issued = memory?.Controller ?? new double[settings.Target.Length];

    public IReadOnlyList<Episode> Probe => [];

    public double[]? SaveState() => issued;

    public Decision Decide(Observation seen)
    {
        if (seen.IsLast)
            return new(null);
        Goal goal = settings.GoalAt(seen.SteerRound);
        double[] target = goal.Target;
        double[] wanted = GC.AllocateUninitializedArray<double>(issued.Length);
        for (int agent = 0; agent < wanted.Length; agent++)
            wanted[agent] = issued[agent] + (gain * (target[agent] - seen.Actions[agent]));
        issued = Saturation.Of(wanted, goal.Budget);
        return new(issued);
    }

    public DesignResult Design(IProgress<ProgressReport>? progress, CancellationToken cancel) => new(null, null);
}
