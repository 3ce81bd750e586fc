using AgentsSim.Core;
using AgentsSim.Protocol.Settings;
using AgentsSim.Scenarios.Fields;

namespace AgentsSim.Scenarios.Sections;

/// <summary>A delay that is given as a distribution.</summary>
internal static class DrawnDelay
{
    private static readonly Bounds Time = new(0, Delay.Limit);

    /// <summary><paramref name="ofUniform"/> says how often a uniform delay is drawn by default.</summary>
    public static Delay Read(Section keys, DelayDraw ofUniform)
    {
        string name = keys.OneOf(ScenarioKeys.DelayDraws) ?? "uniform";
        DelayDraw? per = keys["per"]?.Choice<DelayDraw>();
        if (name == "uniform")
            return Uniform(keys, per ?? ofUniform);

        Field field = keys[name]!;
        LatencyKind kind = Enum.Parse<LatencyKind>(name, ignoreCase: true);
        var latency = new Latency(kind, ParametersOf(kind, field), keys["min"]?.Number(Time) ?? 0);
        if (!latency.IsWellFormed)
            throw field.MustBe(FormOf(kind));
        if ((latency.IsUnbounded ? latency.Median : latency.Longest) > Delay.Limit)
        {
            string which = latency.IsUnbounded ? "most" : "some";
            throw field.Error($"makes {which} delays longer than the limit of {Delay.Limit} rounds. Shorten them.");
        }
        return Delay.Of(latency, per ?? DelayDraw.Message);
    }

    private static Delay Uniform(Section keys, DelayDraw per)
    {
        int least = keys["min"]?.Integer(0, Delay.Limit) ?? 0;
        Field range = keys.Required("uniform", "[0, 3]");
        (double low, double high) = range.Interval(Bounds.Integers(0, Delay.Limit - least), mayBePoint: true);
        return new(least + (int)low, least + (int)high, per);
    }

    private static double[] ParametersOf(LatencyKind kind, Field field)
    {
        if (kind == LatencyKind.Exponential)
            return [field.Number(Bounds.NonNegative)];
        return field.IsList ? field.Numbers(Bounds.Any) : [];
    }

    private static string FormOf(LatencyKind kind) => kind switch
    {
        LatencyKind.Lognormal => "[mu, sigma] of the delay's logarithm, with a sigma of at least 0",
        LatencyKind.Pareto => "[scale, shape], both above 0",
        _ => "a list of delays of at least 0",
    };
}
