using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using AgentsSim.Core.Numerics.Kernels;
using AgentsSim.Core.SelfTuning;

namespace AgentsSim.Regulator.Policies;

/// <summary>A baseline without a probe: u ← sat(u + gain·(x* − x)), from u = 0. A gain of 0 leaves the agents alone.</summary>
internal sealed class IntegralPolicy(RegulatorSettings settings, double gain, RegulatorMemory? memory) : IPolicy
{
    private double[] issued = memory?.Controller ?? new double[settings.Target.Length];
    private double[] latestTarget = [];
    private int[] withoutTarget = [];

    public IReadOnlyList<Episode> Probe => [];

    public double[]? SaveState() => issued;

    public Decision Decide(Observation seen)
    {
        if (seen.IsLast)
            return new(null);
        Goal goal = settings.GoalAt(seen.SteerRound);
        double[] target = goal.Target;
        double[] wanted = GC.AllocateUninitializedArray<double>(issued.Length);
        int done = wanted.Length < Entrywise.FewestEntries ? 0 : IntegrateInFours(target, seen.Actions, wanted);
        for (int agent = done; agent < wanted.Length; agent++)
            wanted[agent] = issued[agent] + (gain * (target[agent] - seen.Actions[agent]));
        issued = Saturation.Of(wanted, goal.Budget);
        LeaveAlone(target);
        return new(issued);
    }

    public DesignResult Design(IProgress<ProgressReport>? progress, CancellationToken cancel) => new(null, null);

    private void LeaveAlone(double[] target)
    {
        if (target != latestTarget)
        {
            latestTarget = target;
            withoutTarget = [.. Enumerable.Range(0, target.Length).Where(agent => !Targets.IsSet(target[agent]))];
        }
        foreach (int agent in withoutTarget)
            issued[agent] = 0;
    }

    // The same operations, for as many agents as fill whole vectors. Returns their number.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int IntegrateInFours(double[] target, double[] actions, double[] wanted)
    {
        ReadOnlySpan<Vector256<double>> last = Entrywise.Vectors(issued), targets = Entrywise.Vectors(target);
        ReadOnlySpan<Vector256<double>> xs = Entrywise.Vectors(actions);
        Span<Vector256<double>> next = Entrywise.Writable(wanted);
        for (int i = 0; i < next.Length; i++)
            next[i] = last[i] + (gain * (targets[i] - xs[i]));
        return next.Length * Vector256<double>.Count;
    }
}
