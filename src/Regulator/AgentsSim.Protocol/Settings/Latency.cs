namespace AgentsSim.Protocol.Settings;

public enum LatencyKind { Exponential, Lognormal, Pareto, Choice }

/// <summary>
/// The distribution of the real time that a message takes: <c>Least</c> plus a draw. The parameters are the mean of an
/// exponential, μ and σ of a lognormal, the scale and the shape of a Pareto, or the equally likely values of a choice.
/// </summary>
public sealed record Latency(LatencyKind Kind, double[] Parameters, double Least)
{
    // One normal draw in a million lies more than this many standard deviations above the mean.
    private const double RareDeviations = 4.753424;
    private const double Rare = 1e-6;

    public bool IsUnbounded => Kind != LatencyKind.Choice;

    public bool IsWellFormed => Bounds.NonNegative.Contains(Least) && Array.TrueForAll(Parameters, double.IsFinite) && Kind switch
    {
        LatencyKind.Exponential => Parameters is [>= 0],
        LatencyKind.Lognormal => Parameters is [_, >= 0],
        LatencyKind.Pareto => Parameters is [> 0, > 0],
        _ => Parameters is [_, ..] && Parameters.Min() >= 0,
    };

    public double Shortest => Kind switch
    {
        LatencyKind.Lognormal => Least,
        LatencyKind.Choice => Least + Parameters.Min(),
        _ => ExceededBy(share: 1),
    };

    /// <summary>The greatest time if there is one, and otherwise that which one message in a million exceeds.</summary>
    public double Longest => Kind switch
    {
        LatencyKind.Lognormal => LognormalAt(RareDeviations),
        LatencyKind.Choice => Least + Parameters.Max(),
        _ => ExceededBy(Rare),
    };

    public double Median => Kind switch
    {
        LatencyKind.Lognormal => LognormalAt(0),
        LatencyKind.Choice => Least + Parameters.Order().ElementAt(Parameters.Length / 2),
        _ => ExceededBy(share: 0.5),
    };

    /// <summary>A pure function of the key and the coordinates.</summary>
    public double Draw(RandomKey key, long a, long b, long c) => Kind switch
    {
        LatencyKind.Lognormal => LognormalAt(key.Normal(a, b, c)),
        LatencyKind.Choice => Least + Parameters[key.Below(Parameters.Length, a, b, c)],
        _ => ExceededBy(1 - key.Unit(a, b, c)),
    };

    private double LognormalAt(double deviations) => Least + Math.Exp(Parameters[0] + (Parameters[1] * deviations));

    private double ExceededBy(double share) =>
        Least + (Parameters[0] * (Kind == LatencyKind.Pareto ? Math.Pow(share, -1 / Parameters[1]) : -Math.Log(share)));
}
