using System.Runtime.CompilerServices;
using AgentsSim.Core.Numerics.Kernels;

namespace AgentsSim.Regulator.Markets;

/// <summary>Reduces all agents' actions to a round's measures, in one pass over them. Not thread-safe.</summary>
internal sealed class ActionMeter(RegulatorSettings settings)
{
    private double[] latestTarget = [];
    private double latestTargetSize;

    /// <param name="actions">x(k).</param>
    /// <param name="state">The run before it has taken in these actions.</param>
    public RoundMeasures Measure(double[] actions, RunState state)
    {
        RoundMeasures measures = Measure(actions, state.Issued, settings.GoalAt(state.SteerRounds - 1).Target);
        if (!double.IsFinite(measures.FromTarget.Largest))
            measures = measures with { Undefined = UndefinedAction.In(actions) };
        if (settings.NewGoalAt(state.SteerRounds) is { } goal)
            measures = measures with { FromNewTarget = Measure(actions, offered: null, goal.Target).FromTarget };
        return measures;
    }

    // The sums run in the agents' order, so that every processor gives the same bits.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private RoundMeasures Measure(double[] actions, double[]? offered, double[] target)
    {
        // Without their signs, doubles order as their bits do, and NaN comes last.
        long largest = 0;
        double squares = 0;
        double paid = 0;
        for (int agent = 0; agent < actions.Length; agent++)
        {
            double gap = actions[agent] - target[agent];
            largest = Math.Max(largest, BitConverter.DoubleToInt64Bits(gap) & long.MaxValue);
            squares += gap * gap;
            if (offered is not null)
                paid += offered[agent] * actions[agent];
        }
        return new(new(BitConverter.Int64BitsToDouble(largest), squares, SizeOf(target)), paid);
    }

    private double SizeOf(double[] target)
    {
        if (target != latestTarget)
        {
            latestTarget = target;
            latestTargetSize = Spans.Largest(target);
        }
        return latestTargetSize;
    }
}
