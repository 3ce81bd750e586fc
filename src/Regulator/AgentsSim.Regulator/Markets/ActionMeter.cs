using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using AgentsSim.Core.Numerics.Kernels;
using AgentsSim.Core.SelfTuning;
using AgentsSim.Regulator.Choosing;

namespace AgentsSim.Regulator.Markets;

/// <summary>Reduces all agents' actions to a round's measures, in one pass over them. Not thread-safe.</summary>
internal sealed class ActionMeter(RegulatorSettings settings)
{
    private double[] latestTarget = [];
    private double latestTargetSize;

    private double[] Origin => field ??= new double[settings.Target.Length];

    /// <param name="actions">x(k).</param>
    /// <param name="state">The run before it has taken in these actions.</param>
    public RoundMeasures Measure(double[] actions, RunState state)
    {
        RoundMeasures measures = Measure(actions, state.Issued, TargetAt(state.SteerRounds - 1, state));
        if (!double.IsFinite(measures.FromTarget.Largest))
            measures = measures with { Undefined = UndefinedAction.In(actions) };
        if (settings.NewGoalAt(state.SteerRounds) is not null)
            measures = measures with { FromNewTarget = Distance(actions, TargetAt(state.SteerRounds, state)) };
        if (settings.EconomicGoalAt(state.SteerRounds - 1) is { } goal)
            measures = measures with { GoalTotals = LimitWatch.Totals(goal, actions, state.Issued, settings.Design.Taxes) };
        return measures;
    }

    public Deviation Distance(double[] actions, double[] target) => Measure(actions, offered: null, target).FromTarget;

    // Until a target is chosen, the distance from 0 gives the run its scale.
    private double[] TargetAt(int round, RunState state) => settings.EconomicGoal is null
        ? settings.GoalAt(round).Target
        : state.Chosen.At(round)?.Target ?? Origin;

    // The sums run in the agents' order, so that every processor gives the same bits.
    private RoundMeasures Measure(double[] actions, double[]? offered, double[] target)
    {
        Totals totals = actions.Length < Entrywise.FewestEntries ? default : InFours(actions, offered ?? actions, target);
        (int agent, double largest, double squares, double paid) = totals;
        for (; agent < actions.Length; agent++)
        {
            double gap = Targets.Excess(actions[agent], target[agent]);
            largest = Math.Max(largest, Math.Abs(gap));
            squares += gap * gap;
            paid += (offered ?? actions)[agent] * actions[agent];
        }
        return new(new(largest, squares, SizeOf(target)), offered is null ? 0 : paid);
    }

    // The terms are worked out four at a time, and then added one by one.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Totals InFours(double[] actions, double[] offered, double[] target)
    {
        ReadOnlySpan<Vector256<double>> xs = Entrywise.Vectors(actions), us = Entrywise.Vectors(offered);
        ReadOnlySpan<Vector256<double>> targets = Entrywise.Vectors(target);
        Vector256<long> sizes = default;
        double squares = 0;
        double paid = 0;
        for (int i = 0; i < xs.Length; i++)
        {
            // Without their signs, doubles order as their bits do, and NaN comes last.
            Vector256<double> gaps = Targets.Excess(xs[i], targets[i]);
            sizes = Vector256.Max(sizes, Vector256.Abs(gaps).AsInt64());
            Vector256<double> squared = gaps * gaps;
            Vector256<double> payments = us[i] * xs[i];
            squares = squares + squared[0] + squared[1] + squared[2] + squared[3];
            paid = paid + payments[0] + payments[1] + payments[2] + payments[3];
        }
        long largest = Math.Max(Math.Max(sizes[0], sizes[1]), Math.Max(sizes[2], sizes[3]));
        return new(xs.Length * Vector256<double>.Count, BitConverter.Int64BitsToDouble(largest), squares, paid);
    }

    private double SizeOf(double[] target)
    {
        if (target != latestTarget)
        {
            latestTarget = target;
            latestTargetSize = Targets.Largest(target);
        }
        return latestTargetSize;
    }

    /// <summary>Over the first <paramref name="Agents"/> agents.</summary>
    private readonly record struct Totals(int Agents, double Largest, double Squares, double Paid);
}
