namespace AgentsSim.Protocol.Settings;

/// <summary>How often a delay is drawn. An agent has one link to the regulator, so there a link is an agent.</summary>
public enum DelayDraw { Agent, Link, Message }

/// <summary>A delay in whole rounds, uniform on Min … Max, or listed for each agent.</summary>
public sealed record Delay(int Min, int Max, DelayDraw Per = DelayDraw.Agent, int[]? Listed = null)
{
    /// <summary>Every round of delay keeps one more copy of all actions.</summary>
    public const int Limit = 1000;

    public static Delay None { get; } = Fixed(0);

    public bool IsConstant => Min == Max || Per != DelayDraw.Message;

    public static Delay Fixed(int rounds) => new(rounds, rounds);

    public static Delay PerAgent(int[] rounds) => new(rounds.Min(), rounds.Max(), DelayDraw.Agent, rounds);
}
