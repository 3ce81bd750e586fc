namespace AgentsSim.Protocol.Settings;

/// <summary>One number for every agent, or a number each.</summary>
public sealed record PerAgent(double[] Values)
{
    public double this[int agent] => Values[Values.Length == 1 ? 0 : agent];

    public static PerAgent All(double value) => new([value]);

    public bool AllEqual(double value) => Array.TrueForAll(Values, each => each == value);

    public string InWords(Func<double, string> words) =>
        AllEqual(Values[0]) ? words(Values[0]) : $"{words(Values.Min())} to {words(Values.Max())}";
}
