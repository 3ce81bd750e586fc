using System.Numerics;
using System.Runtime.CompilerServices;

namespace AgentsSim.Regulator.Policies;

internal static class Saturation
{
    /// <summary>The nearest interventions within the budget.</summary>
    public static double[] Of(double[] wanted, Budget? budget)
    {
        if (budget is null)
            return wanted;
        double[] allowed = GC.AllocateUninitializedArray<double>(wanted.Length);
        for (int agent = 0; agent < allowed.Length; agent++)
            allowed[agent] = Math.Clamp(wanted[agent], budget.Min[agent], budget.Max[agent]);
        return allowed;
    }

    /// <summary>Whether some intervention stands at a limit of the budget.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool IsAtLimit(double[] interventions, Budget? budget)
    {
        if (budget is null)
            return false;
        double[] min = budget.Min;
        double[] max = budget.Max;
        int agent = 0;
        for (; agent + Vector<double>.Count <= interventions.Length; agent += Vector<double>.Count)
        {
            var some = new Vector<double>(interventions, agent);
            if (Vector.LessThanOrEqualAny(some, new(min, agent)) || Vector.GreaterThanOrEqualAny(some, new(max, agent)))
                return true;
        }
        for (; agent < interventions.Length; agent++)
        {
            if (interventions[agent] <= min[agent] || interventions[agent] >= max[agent])
                return true;
        }
        return false;
    }
}
