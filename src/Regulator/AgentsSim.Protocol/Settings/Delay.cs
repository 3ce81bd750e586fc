namespace AgentsSim.Protocol.Settings;

/// <summary>How often a delay is drawn. An agent has one link to the regulator, so there a link is an agent.</summary>
public enum DelayDraw { Agent, Link, Message }

/// <summary>A delay in whole rounds, uniform on Min … Max, listed for each agent, or rounded from a latency.</summary>
public sealed record Delay(int Min, int Max, DelayDraw Per = DelayDraw.Agent, int[]? Listed = null)
{
    /// <summary>Every round of delay keeps one more copy of all actions.</summary>
    public const int Limit = 1000;

    public static Delay None { get; } = Fixed(0);

    /// <summary>If set, a delay is a draw from this, rounded, and cut off at <see cref="Max"/>.</summary>
    public Latency? Latency { get; init; }

    public bool HasLongTail => Latency is { IsUnbounded: true };

    public bool IsConstant => Min == Max || Per != DelayDraw.Message;

    public static Delay Fixed(int rounds) => new(rounds, rounds);

    public static Delay Of(Latency latency, DelayDraw per)
    {
        int min = Rounded(latency.Shortest, Limit);
        int max = Rounded(latency.Longest, Limit);
        return min == max ? Fixed(min) : new(min, max, per) { Latency = latency };
    }

    /// <summary>The nearest whole number of rounds, with halves rounded up.</summary>
    public static int Rounded(double time, int most) => (int)Math.Min(most, Math.Round(time, MidpointRounding.AwayFromZero));

    public static Delay PerAgent(int[] rounds) => new(rounds.Min(), rounds.Max(), DelayDraw.Agent, rounds);
}
