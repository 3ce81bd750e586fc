namespace AgentsSim.Regulator.Phases;

/// <summary>What a round adds to a run's totals, summed in the agents' order so that every machine agrees.</summary>
internal static class RoundSums
{
    public static double SquaredError(double[] actions, double[] target)
    {
        double squares = 0;
        for (int agent = 0; agent < actions.Length; agent++)
        {
            double gap = actions[agent] - target[agent];
            squares += gap * gap;
        }
        return squares;
    }

    /// <summary>Nothing is paid for an episode's first actions, which answer no offer.</summary>
    public static double Paid(double[]? offered, double[] actions)
    {
        double paid = 0;
        for (int agent = 0; agent < offered?.Length; agent++)
            paid += offered[agent] * actions[agent];
        return paid;
    }
}
