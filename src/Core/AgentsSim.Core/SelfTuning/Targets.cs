namespace AgentsSim.Core.SelfTuning;

/// <summary>A list of targets holds <see cref="None"/> for each agent that has no target, and is left alone.</summary>
public static class Targets
{
    public const double None = double.NaN;

    public static bool IsSet(double target) => !double.IsNaN(target);

    public static bool AreAllSet(double[] targets) => Array.TrueForAll(targets, IsSet);

    public static double[] NoneFor(int agents) => [.. Enumerable.Repeat(None, agents)];

    /// <summary>The targets, with an agent's action in the place of one that is not set, if there are actions.</summary>
    public static double[] Or(double[] targets, double[]? actions) => actions?.Length == targets.Length
        ? [.. targets.Zip(actions, (target, action) => IsSet(target) ? target : action)]
        : targets;

    /// <summary>The action less its target. Without a target it is 0, unless the action is not finite.</summary>
    public static double Excess(double action, double target) => action - (IsSet(target) ? target : action);

    /// <summary>The same for four agents.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Excess(Vector256<double> actions, Vector256<double> targets) =>
        actions - Vector256.ConditionalSelect(Vector256.Equals(targets, targets), targets, actions);

    /// <summary>The largest magnitude among the targets that are set, or 0.</summary>
    public static double Largest(double[] targets)
    {
        double largest = 0;
        foreach (double target in targets)
            largest = double.MaxNumber(largest, Math.Abs(target));
        return largest;
    }
}
