namespace AgentsSim.Regulator;

/// <summary>Maximum norms. A NaN anywhere gives NaN.</summary>
internal static class Vectors
{
    public static double Largest(double[] values)
    {
        double largest = 0;
        foreach (double value in values)
            largest = Math.Max(largest, Math.Abs(value));
        return largest;
    }

    public static double Distance(double[] values, double[] target)
    {
        double largest = 0;
        for (int i = 0; i < values.Length; i++)
            largest = Math.Max(largest, Math.Abs(values[i] - target[i]));
        return largest;
    }
}
